#!/usr/bin/env bash
# Make a Debian 13 in $1, with the packages listed in the file $2 or else with QGIS 3.40, and with
# numpy 2 and shapely 2: about three minutes. Needs root.
set -euo pipefail
root=$1
scripts=$(dirname "$0")
packages=($(cat "${2:-$scripts/qgis-packages.txt}") python3-{pytest,hypothesis,pip,setuptools})

[ "$(cat "$root/.built" 2>/dev/null)" != "${packages[*]}" ] || exit 0
"$scripts/apt-install.sh" debootstrap

if [ ! -e "$root/.built" ]; then
    apt-get update -qq
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sed -n 1p)
    rm -rf "$root"
    mkdir -p "$root"
    debootstrap --variant=minbase --include=ca-certificates trixie "$root" "$mirror" >/dev/null
fi
# Reach the mirror the way this machine's apt does.
apt-config dump Acquire | grep -iE '::(proxy|verify)' >"$root/etc/apt/apt.conf.d/90host" || true
cp /etc/ssl/certs/ca-certificates.crt "$root/etc/ssl/certs/"
"$scripts/in-debian13.sh" "$root" scripts/apt-install.sh "${packages[@]}"
echo "${packages[*]}" >"$root/.built"
