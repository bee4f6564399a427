#!/bin/sh
# Starts the guest with no more than udev, and runs the script.
export PATH=/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin
# shellcheck source=/dev/null
. /guest-settings
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t debugfs debugfs /sys/kernel/debug
mount -t devtmpfs dev /dev
mount -t tmpfs run /run
mkdir -p /dev/pts /dev/shm
mount -t devpts devpts /dev/pts
mount -t tmpfs shm /dev/shm
ln -s /proc/self/fd /dev/fd
ln -sfn "$KERNEL_MODULES" /lib/modules/
busybox ip link set lo up
busybox hostname localhost
/lib/systemd/systemd-udevd --daemon 2>/dev/null
exec /guest-run
