#!/usr/bin/env bash
# Run the mypy in the environment $1. It needs the checkout under the package's name.
set -euo pipefail
venv=$(realpath "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

ln -s "$PWD" "$work/blowdown"
cd "$work"
"$venv/bin/mypy" --config-file blowdown/pyproject.toml --cache-dir blowdown/.mypy_cache -p blowdown
