#!/usr/bin/env bash
# Make Windows's Python in $1 with the engine's libraries, for Wine. numpy 1 is chosen because its
# default integers have 32 bits there.
set -euo pipefail
target=$1
scripts=$(dirname "$0")
packages="numpy==1.26.4 scipy==1.13.1 shapely==2.0.6 pandas==2.1.4 pytest==8.4.2 colorama==0.4.6"
packages+=" hypothesis==6.140.2"

"$scripts/apt-install.sh" wine wine64
"$scripts/make-conda.sh" "$target" --platform win-64 python=3.11
[ "$(cat "$target/wheels.txt" 2>/dev/null)" != "$packages" ] || exit 0
# shellcheck disable=SC2086
"$2" -m pip install --quiet --upgrade --target "$target/Lib/site-packages" --only-binary :all: \
    --platform win_amd64 --python-version 3.11 $packages
echo "$packages" >"$target/wheels.txt"
