#!/usr/bin/env bash
# Usage: apidiff.sh RELEASE
# Fails if a Go program written against that commit might no longer compile.
set -euo pipefail
cd "$(dirname "$0")/../.."
apidiff=${APIDIFF:-apidiff}
module=$("${GO:-go}" list -m)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

git cat-file -e "$1^{commit}" || { echo "the release $1 is not in this clone; run git fetch --unshallow"; exit 1; }
mkdir "$work/release"
git archive "$1" | tar -x -C "$work/release"
(cd "$work/release" && "$apidiff" -m -w "$work/api" "$module")
breaks=$("$apidiff" -m -incompatible "$work/api" "$module" 2>"$work/log") || { cat "$work/log"; exit 1; }
# This constant is meant to rise whenever results change.
breaks=$(sed '/^- \.\/experiments\.ResultsVersion: value changed from /d' <<<"$breaks")
# The developers' programs cannot be imported.
breaks=$(sed "\\#^- package $module/tools/[a-z]*: removed\$#d" <<<"$breaks")
[[ -z $breaks ]] || { echo "$breaks"; exit 1; }
echo "no incompatible change since $1"
