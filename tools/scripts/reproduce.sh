#!/usr/bin/env bash
# Usage: reproduce.sh RUNEXP 'NAME...' [FLAG...]
# Runs the experiments in turn and prints their wall times. One that fails, such
# as for want of a data set, does not hold up the rest.
set -euo pipefail
runexp=$1 names=$2
shift 2
trap 'exit 130' INT

line() { printf '%-18s %3d min %02d s%s\n' "$1" $(($2 / 60)) $(($2 % 60)) "${3:-}"; }

times=() status=0
for name in $names; do
	start=$SECONDS outcome=
	"$runexp" run "$name" "$@" || outcome='  FAILED' status=1
	times+=("$(line "$name" $((SECONDS - start)) "$outcome")")
done
printf '\nWall time, not counting replicates that were stored already:\n'
printf '%s\n' "${times[@]}"
line total "$SECONDS"
echo
"$runexp" report results || status=1
exit "$status"
