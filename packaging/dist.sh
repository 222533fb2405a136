#!/usr/bin/env bash
# dist.sh VERSION OS/ARCH... fills dist/ with an archive for each target, a .deb
# for each Linux target, and their checksums.
set -euo pipefail
cd "$(dirname "$0")/.."
umask 022
version=${1:?give a version, as in make dist VERSION=2.0}
shift

need() { command -v "$1" >/dev/null || { echo "$1 is needed to pack for $2" >&2 && exit 1; }; }
[[ $* != *linux/* ]] || need dpkg-deb Linux
[[ $* != *windows/* ]] || need zip Windows

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
rm -rf dist
mkdir dist
dist=$PWD/dist

for target; do
  os=${target%/*} arch=${target#*/}
  name=laurel-$version-${os/darwin/macos}-$arch
  folder=$work/$name
  mkdir -p "$folder/policies"
  GOOS=$os GOARCH=$arch make --no-print-directory build VERSION="$version" BINARY="$folder/laurel$(GOOS=$os go env GOEXE)"
  GOOS=$os GOARCH=$arch packaging/licenses.sh >"$folder/THIRD-PARTY-LICENSES.txt"
  cp -R README.md README.zh-CN.md docs guide "$folder"
  cp policies/model.conf policies/*.csv "$folder/policies"
  find "$folder" -name '*.go' -delete

  if [[ $os == windows ]]; then
    (cd "$work" && zip -qrX "$dist/$name.zip" "$name")
  else
    tar -C "$work" --owner=0 --group=0 --numeric-owner -czf "$dist/$name.tar.gz" "$name"
  fi
  [[ $os != linux ]] || packaging/deb.sh "$folder" "$version" "$arch" "$dist"
  rm -r "$folder"
done

cd dist
sha256sum laurel* | tee SHA256SUMS
