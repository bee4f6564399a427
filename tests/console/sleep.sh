#!/bin/bash
# The machine sleeps and wakes, with the server running. Of QEMU's cards only bochs survives that.
here=$(dirname "$0")

# The host's files cannot be reached after a sleep, so the test moves into memory with all that it needs.
if [[ -e /guest-run ]]; then
    set -e
    root=/run/root
    mkdir -p $root/{dev,proc,sys,run,tmp,out,test,usr/{bin,sbin,lib,lib64,local/bin,share/X11}}
    for name in bin sbin lib lib64; do ln -s usr/$name $root/$name; done
    mapfile -t programs < <(command -v bash busybox cmp od pamdepth sh xdotool xinput xlogo xrandr xset xsetroot xwd xwdtopnm)
    # The server loads these itself, so ldd does not list them.
    libraries=(/usr/lib/x86_64-linux-gnu/lib{drm.so.2,input.so.10,seat.so.1,udev.so.1,xcvt.so.0})
    cp -L --parents -t $root "${libraries[@]}"
    cp "${programs[@]}" "$XEBEC" /usr/local/bin/host $root/usr/bin
    ldd "${programs[@]}" "${libraries[@]}" "$XEBEC" 2>/dev/null | grep -o '[[:space:]]/[^ ]*' | sort -u | xargs cp -L --parents -t $root
    cp -rL --parents /usr/share/X11/xkb /usr/share/libinput $root
    cp "$here"/{checks,server,sleep}.sh $root/test
    for directory in dev proc sys; do mount --rbind /$directory $root/$directory; done
    mkdir $root/run/udev
    mount --bind /run/udev $root/run/udev
    chroot $root /usr/bin/busybox --install -s /usr/local/bin
    cd /
    umount /out
    PATH=/usr/bin:/usr/local/bin:/usr/sbin XEBEC=/usr/bin/Xebec exec chroot $root bash /test/sleep.sh
fi

# shellcheck source=tests/console/checks.sh
. "$here/checks.sh"
# shellcheck source=tests/console/server.sh
. "$here/server.sh"
share=$(basename "$(dirname "$(grep -l '^out' /sys/bus/virtio/devices/*/mount_tag)")")
attach_out() {
    mount -t 9p -o trans=virtio,version=9p2000.L out /out
    cd /out
}
cd /tmp
# The guest cannot power off by itself without the host's files.
trap 'echo $? >/out/status; sync; host quit' EXIT
start_server vt7
xrandr --output Virtual-1 --mode 800x600 --rotate inverted
xlogo -geometry 100x100+0+0 -bw 0 -bg white -fg white 2>xlogo.log &
attach_out
paint 204060 "the screen shows, in a layout that a client has made"
expect "with a window" monitor_shows 750 550 ffffff
cp monitor.ppm before.ppm
layout=$(xrandr --current)
devices=$(xinput list)

cd /tmp
umount /out
echo "$share" >/sys/bus/virtio/drivers/9pnet_virtio/unbind
echo +10 >/sys/class/rtc/rtc0/wakealarm
echo mem >/sys/power/state
echo "$share" >/sys/bus/virtio/drivers/9pnet_virtio/bind
attach_out

is_as_before() {
    dump_monitor
    cmp monitor.ppm before.ppm
}
check "the machine has slept" grep -qx 1 /sys/power/suspend_stats/success
expect "the picture is back, to the last pixel" is_as_before
check "so is the layout" test "$(xrandr --current)" = "$layout"
devices_are_back() {
    [[ $(xinput list) == "$devices" ]]
}
expect "and the devices, with their IDs" devices_are_back
mouse_moves() {
    host mouse_move 10 0
    pointer_is_right_of 100
}
xdotool mousemove 100 100
expect "the mouse works" mouse_moves
paint 402060 "and drawing goes on"
stop_server
finish
