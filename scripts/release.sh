#!/usr/bin/env bash
# Builds the release archives, with their checksums in SHA256SUMS. It needs Go and git.
#
#   scripts/release.sh [FOLDER [OS/ARCH...]]
#
# FOLDER defaults to dist, and the systems to Linux, macOS and Windows on amd64 and arm64.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "${1:-$root/dist}"
out=$(cd "${1:-$root/dist}" && pwd)
targets=("${@:2}")
[ ${#targets[@]} -gt 0 ] || targets=({linux,darwin,windows}/{amd64,arm64})
cd "$root"

version=$(git describe --tags --always --dirty)
if [[ $version = *-dirty ]]; then
  echo "release.sh: the programs have uncommitted changes, and the manual is that of the last commit" >&2
fi
build=$(mktemp -d)
trap 'rm -rf "$build"' EXIT

archives=()
for target in "${targets[@]}"; do
  os=${target%/*}
  arch=${target#*/}
  name=pdcover-$version-$os-$arch
  program=bench format=tar.gz
  [ "$os" != windows ] || program=bench.exe format=zip
  CGO_ENABLED=0 GOOS=$os GOARCH=$arch go build -trimpath -buildvcs=true -o "$build/$program" ./cmd/bench
  # git writes both formats, dates each file by the commit, and names no user.
  git archive --format="$format" --prefix="$name/" --add-file="$build/$program" -o "$build/$name.$format" \
    HEAD README.md LICENSE CITATION.cff docs
  archives+=("$name.$format")
  echo "$out/$name.$format"
done

cd "$build"
if command -v sha256sum > /dev/null; then
  sha256sum "${archives[@]}"
else
  shasum -a 256 "${archives[@]}"
fi > SHA256SUMS
mv "${archives[@]}" SHA256SUMS "$out"
