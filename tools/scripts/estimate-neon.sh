#!/usr/bin/env bash
# Prints the instructions that each arm64 kernel and its Go twin execute in one turn of their
# benchmark, and the cycles that llvm-mca predicts for that trace. The model has no cache
# misses and no mispredicted branches. It needs Debian's qemu-user and llvm-19.
set -euo pipefail
cd "$(dirname "$0")/../.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cores=(apple-m1 neoverse-n1 neoverse-v2)
one_by_one=$(qemu-aarch64 -h | grep -oE -m1 -e '-one-insn-per-tb|-singlestep')

# Usage: trace BENCHMARK FUNCTIONS. Prints what the functions of the test binary execute.
trace() {
	local ranges
	ranges=$(llvm-nm-19 --print-size "$work/test" | awk -v name="$2" '$4 ~ name { printf "%s0x%s+0x%s", n++ ? "," : "", $1, $2 }')
	qemu-aarch64 "$one_by_one" -d exec,nochain -dfilter "$ranges" -D "$work/log" "$work/test" \
		-test.run '^$' -test.bench "^BenchmarkKernels$/$1" -test.benchtime 1x >/dev/null
	# The model cannot follow a branch or a call, so each goes to the next instruction.
	awk 'NR == FNR { if (sub(/:$/, "", $1)) { at = $1; $1 = ""; sub(/ *(\/\/.*|<.*)$/, ""); text[at] = $0 }; next }
		/^Trace/ { split($0, part, "/"); sub(/^0+/, "", part[2]); line = text[part[2]]
			if (line ~ /^ (b|bl|b\...|cbn?z|tbn?z|adrp) /) sub(/0x[0-9a-f]+$/, "0", line)
			sub(/^ blr?/, " b", line); if (line ~ /^ b x/) line = " b 0"; print line }' "$work/code" "$work/log"
}

cycles() { llvm-mca-19 -mtriple=aarch64 -mcpu="$1" -iterations=1 -all-views=false -summary-view "$2" 2>/dev/null | awk '/^Total Cycles/ { print $3 }'; }

columns() { awk -v a="$1" -v b="$2" 'BEGIN { printf "%9d %8d %5.1f", a, b, a / b }'; }

# Usage: estimate PACKAGE FUNCTIONS BENCHMARK...
estimate() {
	GOOS=linux GOARCH=arm64 CGO_ENABLED=0 "${GO:-go}" test -c -o "$work/test" "./$1"
	llvm-objdump-19 -d --no-show-raw-insn "$work/test" >"$work/code"
	for name in "${@:3}"; do
		for level in go neon; do trace "$name/$level" "$2" >"$work/$level.s"; done
		printf '%-13s' "$name"
		columns "$(wc -l <"$work/go.s")" "$(wc -l <"$work/neon.s")"
		for core in "${cores[@]}"; do columns "$(cycles "$core" "$work/go.s")" "$(cycles "$core" "$work/neon.s")"; done
		echo
	done
}

printf '%-13s' '' && printf '%24s' instructions "${cores[@]}" && echo
printf '%-13s' kernel && printf '%.0s       Go     NEON ratio' instructions "${cores[@]}" && echo
estimate internal/numeric/dense 'dense\\.([a-zA-Z0-9]*(Go|NEON)|Mul|Scale|Softmax|Nearest|byRows|addExps|squaredDistances|keepNearer)' \
	MulAdd MulT ScaleColumns Softmax Nearest
estimate internal/infer/chain 'chain\\.exchange' Exchange
estimate internal/infer/cavity 'cavity\\..*pass' Messages
estimate graph 'graph\\..*sumRows' SumRows
