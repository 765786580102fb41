#!/usr/bin/env bash
# Run the Windows Python in $1 under Wine, with the other arguments.
set -euo pipefail
python=$1/python.exe
export WINEPREFIX=$1/wine WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml="
shift

# Its standard streams must be pipes, since Wine gives Python no valid handle of a file.
true | wine "$python" "$@" 2>&1 | cat
