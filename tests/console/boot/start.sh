#!/bin/sh
# Brings up the guest's devices, runs the script, and powers off.
export PATH=/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin HOME=/run/home
# shellcheck source=/dev/null
. /guest-settings
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t debugfs debugfs /sys/kernel/debug
mount -t devtmpfs dev /dev
mount -t tmpfs run /run
mkdir -p /dev/pts /dev/shm "$HOME"
mount -t devpts devpts /dev/pts
mount -t tmpfs shm /dev/shm
ln -s /proc/self/fd /dev/fd
ln -sfn "$KERNEL_MODULES" /lib/modules/
busybox ip link set lo up
busybox hostname localhost
/lib/systemd/systemd-udevd --daemon 2>/dev/null
echo "$DEVICE_MODULES" | xargs modprobe -a
udevadm trigger --action=add --subsystem-match=input --subsystem-match=drm
udevadm settle
# Held open, so that the line to the host keeps its settings.
exec 9<>/dev/ttyS1
stty -F /dev/ttyS1 raw -echo
stty -F /dev/ttyS0 -opost
cd /out && bash "$SCRIPT"
echo $? >/out/status
sync
busybox poweroff -f
