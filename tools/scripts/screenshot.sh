#!/usr/bin/env bash
# Usage: screenshot.sh RUNEXP
# Retakes docs/nominations.png, which shows the page of the first list in docs/your-graph.md.
# It needs Chromium.
set -euo pipefail
runexp=$(realpath "$1")
repository=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

"${GO:-go}" run -C "$repository" ./examples/proteins "$work"
cd "$work"
"$runexp" nominate --graph binding.csv --graph coexpression.csv --names names.csv --seeds seeds.txt \
	--explain --target-size 50 --out first >/dev/null

# The page is tall, so its list and its picture are shown side by side.
cat >both.html <<'HTML'
<style>
body { margin: 0; display: flex; }
iframe { height: 740px; border: 1px solid #bbb; }
</style>
<iframe src="first/nominations.html" width="1060" scrolling="no"></iframe>
<iframe src="first/nominations.html" width="896" scrolling="no"
  onload="this.contentDocument.querySelector('.picture').closest('figure').previousElementSibling.scrollIntoView()"></iframe>
HTML
chromium --headless --no-sandbox --log-level=3 --hide-scrollbars --disable-lcd-text --allow-file-access-from-files \
	--user-data-dir="$work/profile" --window-size=1960,742 --force-device-scale-factor=0.65 \
	--screenshot="$repository/docs/nominations.png" "file://$work/both.html"
