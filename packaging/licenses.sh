#!/usr/bin/env bash
# Prints the licences of all that others wrote and the binary for $GOOS holds.
set -euo pipefail
cd "$(dirname "$0")/.."

show() { printf '\n\n======== %s ========\n\n' "$1" && cat "$2"; }

cat <<'TEXT'
Laurel holds the works below, each under its own licence.

libheif and libde265 are under the LGPL 3. They come unchanged, as WebAssembly, in
the Go module github.com/gen2brain/heic, whose lib/Makefile names their sources and
builds them. To use another build, replace that module in Laurel's go.mod.
TEXT
for file in adapters/internal/fonts/*-OFL.txt; do
  show "The font $(basename "$file" -OFL.txt)" "$file"
done
show "$(go env GOVERSION)" "$(go env GOROOT)/LICENSE"

CGO_ENABLED=0 go list -deps -f '{{with .Module}}{{if not (or .Main .Replace)}}{{.Path}}@{{.Version}} {{.Dir}}{{end}}{{end}}' ./cmd/laurel |
  sort -u | while read -r module folder; do
  files=$(cd "$folder" && find . -type f \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' \) ! -name '*.go' ! -path '*/testdata/*' | sort)
  [[ $files ]] || { echo "$module has no licence file" >&2 && exit 1; }
  while read -r file; do show "$module ${file#./}" "$folder/$file"; done <<<"$files"
done
