#!/usr/bin/env bash
# Usage: test-arm64.sh short|full [NAME...]
# Runs the tests and the MAP regression for linux/arm64 under qemu-user, where Go
# fuses multiply-adds and the NEON kernels apply. Emulation is up to a hundred
# times slower, so the short form takes the numerical packages and a few replicates.
set -euo pipefail
cd "$(dirname "$0")/../.."
go=${GO:-go}
form=$1
shift
command -v qemu-aarch64 >/dev/null || { echo "qemu-aarch64 is not on the PATH; install qemu-user"; exit 1; }
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

export RUNEXP_EMULATOR=qemu-aarch64
arm() { GOOS=linux GOARCH=arm64 CGO_ENABLED=0 "$go" "$@"; }
arm build -o "$work/arm64" ./cmd/runexp
printf '#!/bin/sh\nexec qemu-aarch64 "$(dirname "$0")/arm64" "$@"\n' >"$work/runexp"
chmod +x "$work/runexp"

if [[ $form == full ]]; then
	arm test -exec qemu-aarch64 -timeout 2h ./...
	tools/scripts/regress.sh "$work/runexp" check "$@"
else
	arm test -exec qemu-aarch64 -short ./graph ./sim ./internal/infer/{cavity,chain,posterior,diffuse} ./internal/numeric/{dense,transport,logistic}
	REPLICATES=2 tools/scripts/regress.sh "$work/runexp" check table3 table6 sweep-seeds
fi
