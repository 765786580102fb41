#!/usr/bin/env bash
# Make $1/venv with the oldest Python and libraries that the engine runs on: the series that
# QGIS's classic macOS installer has, in the first releases with wheels for Python 3.9.
set -euo pipefail
target=$1
packages="numpy==1.20.1 scipy==1.5.4 shapely==1.7.1 pandas==1.2.5 pytest==8.4.2 hypothesis==6.140.2"

[ "$(cat "$target/installed.txt" 2>/dev/null)" != "$packages" ] || exit 0
rm -rf "$target"
mkdir -p "$target"
if python3.9 -c 'import ensurepip' 2>/dev/null; then
    python=python3.9
else
    "$(dirname "$0")/make-conda.sh" "$target/python" python=3.9
    python=$target/python/bin/python
fi
"$python" -m venv "$target/venv"
# shellcheck disable=SC2086
"$target/venv/bin/python" -m pip install --quiet --only-binary :all: $packages
echo "$packages" >"$target/installed.txt"
