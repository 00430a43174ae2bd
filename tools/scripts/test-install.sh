#!/usr/bin/env bash
# Installs the last commit with go install and from this platform's archive, and
# runs each binary where there is no checkout.
set -euo pipefail
go=${GO:-go}
repository=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

git -c advice.detachedHead=false clone --quiet "file://$repository" clone
(cd clone && GOBIN=$work/installed "$go" install ./cmd/runexp)

version=v0.0.0-install-test
VERSION=$version make -s -C clone dist PLATFORMS="$("$go" env GOHOSTOS)/$("$go" env GOHOSTARCH)"
(cd clone/dist && if command -v sha256sum >/dev/null; then sha256sum -c SHA256SUMS; else shasum -a 256 -c SHA256SUMS; fi)
mkdir unpacked
tar -xzf clone/dist/*.tar.gz -C unpacked --strip-components=1
rm -rf clone

ls unpacked/{LICENSE,README.md,docs/commands.md} >/dev/null
[[ $(unpacked/runexp --version) == *"$version" ]] || { echo "FAIL: the archive's binary does not know its version"; exit 1; }

for way in installed unpacked; do
	mkdir "$way-elsewhere"
	(cd "$way-elsewhere" && "$work/$way/runexp" run table3 --nmc 20 >/dev/null)
	grep -q '^large-small,canonical,' "$way-elsewhere/results/table3/summary.csv" || { echo "FAIL: the $way binary wrote no table"; exit 1; }
	echo "ok: the $way binary runs table3"
done
