#!/usr/bin/env bash
# install-npm.sh FOLDER prints the path of a node_modules with the packages that the
# folder's package-lock.json pins. The first run installs them into the tools cache.
set -euo pipefail

pins=$(cd "$1" && pwd)
tools=${TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/laurel-tools}
home=$tools/$(basename "$pins")-$(cksum <"$pins/package-lock.json" | cut -d ' ' -f 1)

if [[ ! -d $home/node_modules ]]; then
  mkdir -p "$home"
  work=$(mktemp -d "$tools/npm.XXXXXX")
  trap 'rm -rf "$work"' EXIT
  cp "$pins/package.json" "$pins/package-lock.json" "$pins/.npmrc" "$work"
  (cd "$work" && npm ci --no-audit --no-fund >&2)
  # The tests of another package may have installed the same meanwhile.
  mv "$work/node_modules" "$home" || [[ -d $home/node_modules ]]
fi
echo "$home/node_modules"
