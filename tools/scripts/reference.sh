#!/usr/bin/env bash
# Usage: reference.sh NAME...
# Copies the tables and PNG plots of results/NAME to results/reference/NAME.
set -euo pipefail
shopt -s nullglob
cd "$(dirname "$0")/../../results" 2>/dev/null || { echo "there are no results; run make reproduce-all" >&2; exit 1; }

for name; do
	if [[ ! -f $name/summary.csv || ! -f $name/table.md ]]; then
		echo "results/$name has no report; run make reproduce-$name, or the config of that name" >&2
		exit 1
	fi
done
for name; do
	rm -rf "reference/${name:?}"
	mkdir -p "reference/$name"
	cp "$name"/summary.csv "$name"/table.md "$name"/*.png "reference/$name"
	[[ ! -f $name/scorecard.csv ]] || cp "$name/scorecard.csv" "reference/$name"
	echo "results/reference/$name"
done
