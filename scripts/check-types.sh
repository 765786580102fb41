#!/usr/bin/env bash
# Run the mypy in the environment $1. It needs the checkout under the package's name.
set -euo pipefail
venv=$(realpath "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# numpy's own types differ much between its versions, so every machine checks against one.
export MYPYPATH=$venv/numpy-types
[ -d "$MYPYPATH" ] || "$venv/bin/pip" install --quiet --target "$MYPYPATH" --no-deps \
    --only-binary :all: --python-version 3.11 numpy==1.24.2

ln -s "$PWD" "$work/blowdown"
cd "$work"
"$venv/bin/mypy" --config-file blowdown/pyproject.toml --cache-dir blowdown/.mypy_cache -p blowdown
