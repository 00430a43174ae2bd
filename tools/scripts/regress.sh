#!/usr/bin/env bash
# Usage: regress.sh RUNEXP check|renew [NAME...]
# Runs a short version of each built-in config, and checks it against its
# baseline or renews that baseline. REPLICATES, if set, shortens every run.
set -euo pipefail
runexp=$(cd "$(dirname "$1")" && pwd)/$(basename "$1")
action=$2
shift 2
cd "$(dirname "$0")/../.."
if (($# == 0)); then
	configs=(configs/*.toml)
	configs=("${configs[@]#configs/}")
	set -- "${configs[@]%.toml}"
fi

# The check pairs replicates with the baseline's, on the same graphs and seeds,
# so far fewer of them show a drop than a published figure needs.
reduction() {
	case $1 in
	table3) echo --nmc 1000 ;;
	table4) echo --nmc 20 ;;
	table5 | table5-as-printed) echo --nmc 24 --set dim=2,3,10,20 ;;
	table6) echo --nmc 50 ;;
	figure1) echo --nmc 50 --set ambiguous_total=6,16,100,500,1000 ;;
	figure4) echo --nmc 30 ;;
	sweep-alpha) echo --nmc 100 --set alpha=0.1,0.2,0.3,0.5 ;;
	sparse) echo --nmc 4 --set alpha=0.5,0.8 ;;
	sweep-seeds) echo --nmc 10 --set seeds_total=20,80 ;;
	scale) echo --nmc 8 --set ambiguous_total=20000 ;;
	benchmark) echo --nmc 4 --set scheme.max_vertices=3000 ;;
	robustness) echo --nmc 2 --set seed_choice=hubs,nearby --set wrong_seeds=0.2 --set drop_edges=0.3 --set add_edges=0.3 ;;
	matching) echo --set nmc=3 --set maggot.nmc=1 --set simulated.nmc=100 --set between_correlation=0,0.9 ;;
	rounds) echo --nmc 4 --set rounds=3 ;;
	leaderboard) echo --nmc 2 --set auto.max_vertices=2000 ;;
	auto-branches) echo --set nmc=20 --set large-sparse.nmc=3 ;;
	*) echo --nmc 4 ;;
	esac
}

check() { "$runexp" check "$work/$1" --against "testdata/baselines/$1"; }
renew() { "${GO:-go}" run ./tools/baseline "$work/$1" "testdata/baselines/$1"; }

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 130' INT
passed=0 failed=0 skipped=0
for name; do
	if [[ -z ${RUNEXP_DATA:-} ]] && grep -qE '^(dataset|graph) *=' "configs/$name.toml"; then
		echo "skip  $name: it needs real graphs, and RUNEXP_DATA is not set"
		skipped=$((skipped + 1))
		continue
	fi
	start=$SECONDS log=$work/$name.log
	read -ra flags <<<"$(reduction "$name") ${REPLICATES:+--nmc $REPLICATES}"
	if "$runexp" run "$name" "${flags[@]}" --fail-fast --out "$work/$name" >"$log" 2>&1 && "$action" "$name" >"$log" 2>&1; then
		echo "ok    $name ($((SECONDS - start)) s)"
		passed=$((passed + 1))
	else
		echo "FAIL  $name"
		sed 's/^/      /' "$log"
		failed=$((failed + 1))
	fi
done

if [[ $action == check ]] && ((failed)); then
	echo "If the results were meant to change, renew the baselines with: make baselines"
fi
echo "$action: $passed passed, $failed failed, $skipped skipped"
((failed == 0))
