#!/usr/bin/env bash
# Prints the path of a node_modules with the packages that tests/typescript pins.
# The first run installs them from npm into the tools cache.
set -euo pipefail

pins=$(cd "$(dirname "$0")/../tests/typescript" && pwd)
tools=${TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/laurel-tools}
home=$tools/typescript-$(cksum <"$pins/package-lock.json" | cut -d ' ' -f 1)

if [[ ! -d $home/node_modules ]]; then
  mkdir -p "$home"
  work=$(mktemp -d "$tools/typescript.XXXXXX")
  trap 'rm -rf "$work"' EXIT
  cp "$pins/package.json" "$pins/package-lock.json" "$pins/.npmrc" "$work"
  (cd "$work" && npm ci --no-audit --no-fund >&2)
  mv "$work/node_modules" "$home"
fi
echo "$home/node_modules"
