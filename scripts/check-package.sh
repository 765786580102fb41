#!/usr/bin/env bash
# Scan the newest ZIP as the plugin repository does, with the tools in the environment $1.
set -euo pipefail
venv=$(realpath "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

python3 -m zipfile -e "$(ls -t dist/blowdown-*.zip | sed -n 1p)" "$work"
cd "$work"
"$venv/bin/bandit" --quiet --recursive blowdown
find blowdown -type f -print0 | xargs -0 "$venv/bin/detect-secrets-hook" --no-verify
