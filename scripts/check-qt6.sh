#!/usr/bin/env bash
# Look for what Qt 6 would break in the newest ZIP, in the Debian 13 at $1, with the pip in $2.
# Debian has no QGIS 4 to run it on.
set -euo pipefail
root=$1
scripts=$(dirname "$0")
work=/opt/qt6-checks

rm -rf "$root$work"
"$2/bin/pip" install --quiet --ignore-requires-python --target "$root$work/tools" \
    qgis-pyqt5to6==0.0.0.dev0 flake8-qgis==2.1.0
for copy in shipped rewritten; do
    python3 -m zipfile -e "$(ls -t dist/blowdown-*.zip | sed -n 1p)" "$root$work/$copy"
done
inside() { "$scripts/in-debian13.sh" "$root" env PYTHONPATH="$work/tools" "$@"; }
inside scripts/apt-install.sh python3-pyqt6 python3-pyqt6.qsci python3-pyqt6.qtsvg pyqt6-dev-tools

# QGS402 wants QMetaType, which 3.22 does not take; layers/compat.py branches on it.
inside python3 -m flake8 --select QGS101,QGS102,QGS103,QGS104,QGS107,QGS4 --extend-ignore QGS402 \
    "$work/shipped"
# The converter must find nothing to rewrite. It cannot load a QGIS that is built on Qt 5.
inside python3 -c "import sys; sys.modules['qgis'] = None
from pyqt5to6.pyqt5to6 import main; main(['$work/rewritten'])"
diff --recursive --unified "$root$work/shipped" "$root$work/rewritten"
for form in ui/*.ui; do
    inside python3 -m PyQt6.uic.pyuic "$form" >/dev/null
done
