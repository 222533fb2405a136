#!/usr/bin/env bash
# Installs the Debian packages that the tests use. Where it cannot, it says which
# tests will be skipped; in CI that is a failure.
set -euo pipefail

wanted=(
  "gcc libc6-dev:the race detector"
  "curl jq:the commands in the API guide"
  "poppler-utils:reading the text of PDFs"
  "texlive-xetex texlive-lang-chinese texlive-fonts-recommended lmodern:the LaTeX renderer"
  "fonts-noto-cjk fonts-noto-core:printing rare characters and other scripts"
  "bubblewrap:the sandbox around LaTeX"
  "python3-aiosmtpd:a real mail server"
  "python3-django-cas-server:a real CAS server"
  "zbar-tools:reading QR codes"
  "coinor-cbc:checking allocation plans against another solver"
  "chromium-headless-shell:the pages in a browser"
)

# Node.js is often installed without apt, and Debian's npm would clash with it.
command -v npm >/dev/null || wanted+=("npm:the TypeScript client, a real OpenID provider, and axe-core, which checks the pages' accessibility")

missing=()
reasons=()
for entry in "${wanted[@]}"; do
  for package in ${entry%%:*}; do
    if [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) != installed ]]; then
      missing+=("$package")
      reasons+=("  $package, for ${entry#*:}")
    fi
  done
done
((${#missing[@]})) || exit 0

as_root() {
  if ((EUID == 0)); then "$@"; else sudo --non-interactive "$@"; fi
}

if command -v apt-get >/dev/null && as_root true 2>/dev/null; then
  echo "Installing ${missing[*]}"
  if as_root apt-get update -qq &&
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null; then
    exit 0
  fi
fi

echo "These could not be installed with apt. Tests that need one are skipped, unless it is on PATH anyway:"
printf '%s\n' "${reasons[@]}"
[[ -z ${CI:-} ]]
