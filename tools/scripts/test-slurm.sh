#!/usr/bin/env bash
# Usage: test-slurm.sh RUNEXP
# Tests runexp submit against a real Slurm that it starts on 127.0.0.1.
set -euo pipefail
PATH=$PATH:/usr/sbin
for program in munged slurmctld slurmd sbatch; do
	command -v "$program" >/dev/null || { echo "$program is missing; on Debian, install munge, slurmctld, slurmd and slurm-client" >&2; exit 1; }
done

source "$(dirname "$0")/private-slurm.sh"

work=$(mktemp -d /tmp/slurm.XXXXXX) # short, since it holds sockets
chmod 755 "$work"                   # munged insists
finish() {
	local status=$?
	stop_slurm
	((status == 0)) || find "$work" -name '*.log' -exec tail -v -n 15 {} +
	rm -rf "$work"
}
trap finish EXIT
trap 'exit 130' INT TERM
cp "$1" "$work/runexp"
cd "$work"
start_slurm "$work/cluster"

cat >config.toml <<'END'
name = "on Slurm"
nmc = 9

[[scenario]]
name = "three-blocks"
lambda = [[0.5, 0.3, 0.4], [0.3, 0.8, 0.6], [0.4, 0.6, 0.3]]
alpha = 0.3
seeds = [8, 0, 0]
ambiguous = [40, 30, 30]

[[scheme]]
name = "spectral"
dim = 3

[[scheme]]
name = "canonical-sampling"
steps = 10000
END

passed=0
# expect CLAIM COMMAND... ends the test unless the command succeeds.
expect() {
	local claim=$1
	shift
	"$@" || { echo "FAIL: $claim" >&2; exit 1; }
	echo "ok: $claim"
	passed=$((passed + 1))
}
# submit DIR ARG... sets $array and $merge to the numbers of the two jobs.
submit() {
	./runexp submit config.toml --out "$@" >submit.log
	{ read -r _ array _ && read -r _ merge _; } <submit.log
}
drain() { await "the jobs" queue_is_empty; }
untimed() { sed -E 's/"seconds":[^,]*,//' "$1/records.jsonl" | sort; }
# equals_single_run DIR FLAG... compares every record but for its time.
equals_single_run() {
	local single
	single=$(mktemp -d "$work/single.XXXXXX")
	./runexp run config.toml --out "$single" "${@:2}" >single.log 2>&1 &&
		[[ -s $1/report.html ]] && diff <(untimed "$single") <(untimed "$1")
}
# keeps OLD NEW holds if NEW has every line of OLD. A record that was computed
# again would have another time.
keeps() { [[ -s $1 && -z $(comm -23 <(sort "$1") <(sort "$2")) ]]; }
refuses() { ! ./runexp submit config.toml --out "$@" 2>refusal.log && grep -q 'still filling' refusal.log; }

odd=$'it\'s 100%a "$HOME" `id`\n#SBATCH --array=9'
submit "$odd" --shards 3 -- --cpus-per-task=3 --export=NONE
drain
expect "an array, merged, equals the single run" equals_single_run "$odd"
expect "its tasks use the three CPUs that they were granted" grep -q '"workers": 3$' "$odd/manifest.json"
expect "the logs are in the results folder, however odd its name" test -s "$odd/slurm/1/shard-2.log"

gaps='with\gaps'
submit "$gaps" --shards 3 -- --hold
expect "a folder with a queued array is refused" refuses "$gaps" --shards 3
scancel "${array}_1"
scontrol release "${array}_0,${array}_2,$merge"
drain
expect "the merge job names what a lost task left out" grep -q 'missing: 1, 4, 7;' "$gaps/slurm/1/merge.log"
cat "$gaps"/shard-*/records.jsonl >before
submit "$gaps" --shards 3
expect "submitting again runs only that task" grep -q 'runs 1 of 3 shards: 1$' submit.log
drain
expect "and completes the run" equals_single_run "$gaps"
submit "$gaps" --shards 4 --nmc 11
expect "two more replicates take two tasks, under another shard count too" grep -q 'runs 2 of 4 shards: 1-2$' submit.log
drain
expect "they compute one replicate each" test "$(cat "$gaps"/slurm/3/shard-*.log | grep -c 'running 1 replicate')" = 2
expect "the longer run equals the single run" equals_single_run "$gaps" --nmc 11
expect "the first records are kept" keeps before "$gaps/records.jsonl"

grep -hv steps "$gaps/records.jsonl" >spectral
grep -h steps "$gaps/records.jsonl" >chains
submit "$gaps" --shards 3 --nmc 11 --redo canonical-sampling
drain
expect "a scheme that is redone has none of its old records" test -z "$(comm -12 <(sort chains) <(sort "$gaps/records.jsonl"))"
expect "the other scheme keeps its own" keeps spectral "$gaps/records.jsonl"
expect "and the run is whole again" equals_single_run "$gaps" --nmc 11

# Long chains leave time to catch the task part of the way through.
slow=(--nmc 24 --set steps=10000000)
records=requeued/shard-0-of-1/records.jsonl
submit requeued --shards 1 "${slow[@]}"
await "some records" grep -qs '"replicate":2,' "$records"
scontrol requeue "${array}_0"
is_pending() { [[ $(squeue --noheader --jobs="${array}_0" --format=%t) == PD ]]; }
await "the task to stop" is_pending
cp "$records" before
expect "a requeued task stops part of the way through" test "$(wc -l <before)" -lt 48
drain
expect "it resumes from its records" keeps before requeued/records.jsonl
expect "and ends equal to the single run" equals_single_run requeued "${slow[@]}"

# The tasks read a copy of the config, and must still find the script beside the original.
cat >degree.sh <<'END'
while IFS= read -r folder; do
	awk '/^%/ { next } !n { n = $1; next } { d[$1]++; d[$2]++ }
		END { print "vertex,score"; for (v = 1; v <= n; v++) print v "," d[v] + 0 }' "$folder/graph.mtx" >"$folder/scores.csv"
	printf '%s\n' "$folder"
done
END
printf '\n[[scheme]]\nname = "command"\nrun = ["sh", "degree.sh"]\n' >>config.toml
submit command --shards 2 --allow-commands --fail-fast -- --chdir=/
drain
expect "a command scheme equals the single run too" equals_single_run command --allow-commands --fail-fast

echo "slurm: $passed passed, 0 failed"
