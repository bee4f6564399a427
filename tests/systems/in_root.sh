#!/usr/bin/env bash
# in_root.sh [--online] ROOT COMMAND...: runs a command in another Debian, in /src, which is this source tree. Its
# mounts are private and end with it. Unless it is online, it has a network of its own with only loopback.
set -euo pipefail
if [[ $1 != --inside ]]; then
    namespaces=(--mount)
    ((EUID == 0)) || namespaces+=(--map-root-user)
    if [[ $1 == --online ]]; then
        exec unshare "${namespaces[@]}" "$0" --inside "${@:2}"
    fi
    exec unshare "${namespaces[@]}" --net sh -c 'busybox ip link set lo up && exec "$@"' - "$0" --inside "$@"
fi

root=$2
mkdir -p "$root"/{dev,proc,tmp,src,etc}
mount --rbind /dev "$root/dev"
mount --rbind /proc "$root/proc"
mount -t tmpfs -o mode=1777 tmpfs "$root/tmp"
mount --rbind "$(dirname "$0")/../.." "$root/src"
cp /etc/hosts "$root/etc"
# No package's script has run in a root that was only unpacked.
[[ -e $root/etc/passwd ]] || printf 'root:x:0:0::/root:/bin/sh\nnobody:x:65534:65534::/:/bin/sh\n' >"$root/etc/passwd"
[[ -e $root/etc/group ]] || printf 'root:x:0:\nnogroup:x:65534:\n' >"$root/etc/group"
PATH=/usr/sbin:/usr/bin:/sbin:/bin HOME=/tmp LC_ALL=C.UTF-8 exec chroot "$root" env -C /src "${@:3}"
