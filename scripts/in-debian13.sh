#!/usr/bin/env bash
# Run a command in the Debian at $1, in this checkout. The mounts end with the command.
set -euo pipefail
root=$1
shift
checkout=$(cd "$(dirname "$0")/.." && pwd)

if [ -z "${BLOWDOWN_OWN_MOUNTS:-}" ]; then
    BLOWDOWN_OWN_MOUNTS=1 exec unshare --mount "$0" "$root" "$@"
fi
mkdir -p "$root/src/blowdown" "$root/src/shared"
mount --bind "$checkout" "$root/src/blowdown"
[ ! -d "$checkout/../shared" ] || mount --bind "$checkout/../shared" "$root/src/shared"
mount --rbind /dev "$root/dev"
mount --rbind /proc "$root/proc"
exec chroot "$root" env -i -C /src/blowdown HOME=/root LANG=C.UTF-8 PYTHONDONTWRITEBYTECODE=1 \
    PATH=/usr/sbin:/usr/bin:/sbin:/bin "$@"
