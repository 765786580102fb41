#!/usr/bin/env bash
# Make an environment of conda-forge's packages in $1, unless it is there. The other arguments are
# the packages, and options for micromamba.
set -euo pipefail
target=$1
shift

[ "$(cat "$target/installed.txt" 2>/dev/null)" != "$*" ] || exit 0
if ! command -v micromamba >/dev/null; then
    echo "These tests need micromamba on the PATH, to install $*" >&2
    exit 1
fi
rm -rf "$target"
micromamba create --yes --quiet --prefix "$target" --override-channels --channel conda-forge "$@"
echo "$*" >"$target/installed.txt"
