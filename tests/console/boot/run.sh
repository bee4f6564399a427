#!/bin/sh
# Runs the script, and powers off.
export PATH=/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin HOME=/run/home
# shellcheck source=/dev/null
. /guest-settings
mkdir -p "$HOME"
echo "$DEVICE_MODULES" | xargs modprobe -a
udevadm trigger --action=add --subsystem-match=input --subsystem-match=drm
udevadm settle
# Held open, so that the line to the host keeps its settings.
exec 9<>/dev/ttyS1
stty -F /dev/ttyS1 raw -echo
stty -F /dev/ttyS0 -opost
(cd /out && exec bash "$SCRIPT")
echo $? >/out/status
sync
busybox poweroff -f
