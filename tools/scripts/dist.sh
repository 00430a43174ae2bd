#!/usr/bin/env bash
# Usage: [VERSION=v1.2.3] dist.sh [OS/ARCH...]
# Builds an archive for each platform in dist/, and their checksums.
set -euo pipefail
cd "$(dirname "$0")/../.."
go=${GO:-go}
version=${VERSION:-$(git describe --tags --always --dirty 2>/dev/null || echo devel)}
if [[ ! $version =~ ^[A-Za-z0-9._+-]+$ ]]; then
	echo "the version '$version' cannot be part of a file name; set VERSION" >&2
	exit 1
fi
(($#)) || set -- {linux,darwin,windows}/{amd64,arm64}

stamp=$("$go" list -m)/internal/host/version.stamped
rm -rf dist
for platform; do
	os=${platform%/*} arch=${platform#*/}
	name=vertexnom-$version-$os-$arch
	mkdir -p "dist/$name"
	CGO_ENABLED=0 GOOS=$os GOARCH=$arch "$go" build -trimpath -ldflags "-s -w -X $stamp=$version" -o "dist/$name/" ./cmd/runexp
	cp -R LICENSE README.md CITATION.cff docs "dist/$name"
	if [[ -d results/reference ]]; then # the README and the docs show its plots
		mkdir "dist/$name/results"
		cp -R results/reference "dist/$name/results"
	fi
	if [[ $os == windows ]]; then
		(cd dist && zip -qrX "$name.zip" "$name")
	else
		tar -C dist -czf "dist/$name.tar.gz" "$name"
	fi
	rm -r "dist/$name"
done

cd dist
if command -v sha256sum >/dev/null; then
	sha256sum vertexnom-* >SHA256SUMS
else
	shasum -a 256 vertexnom-* >SHA256SUMS
fi
cat SHA256SUMS
