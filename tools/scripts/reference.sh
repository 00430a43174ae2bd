#!/usr/bin/env bash
# Usage: reference.sh RUNEXP NAME...
# Copies the report, tables and PNG plots of results/NAME to results/reference/NAME, and renews the index there.
set -euo pipefail
shopt -s nullglob
runexp=$(realpath "$1")
shift
cd "$(dirname "$0")/../../results" 2>/dev/null || { echo "there are no results; run make reproduce-all" >&2; exit 1; }

for name; do
	if [[ ! -f $name/summary.csv || ! -f $name/table.md ]]; then
		echo "results/$name has no report; run make reproduce-$name, or the config of that name" >&2
		exit 1
	fi
done
# A report links to the index beside it only if there is one, so that comes first.
"$runexp" report . >/dev/null
for name; do
	"$runexp" report "$name" >/dev/null
	rm -rf "reference/${name:?}"
	mkdir -p "reference/$name"
	for file in "$name"/{report.html,table.md,table.tex,summary.csv,differences.csv,found.csv,scorecard.csv,*.png}; do
		[[ ! -f $file ]] || cp "$file" "reference/$name"
	done
	echo "results/reference/$name"
done
"$runexp" report reference
