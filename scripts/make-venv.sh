#!/usr/bin/env bash
# Make a virtual environment in $1 on Debian's Python, the one that QGIS runs on.
set -euo pipefail
venv=$1

/usr/bin/python3 -m venv --system-site-packages "$venv"
/usr/bin/python3 -c 'import numpy; print(f"numpy=={numpy.__version__}")' >"$venv/constraints.txt"
"$venv/bin/pip" install --quiet --constraint "$venv/constraints.txt" \
    --requirement "$(dirname "$0")/../requirements-dev.txt"
cp "$(dirname "$0")/../requirements-dev.txt" "$venv/installed.txt"
