# shellcheck shell=bash
# Buffers from another device. vgem stands in for a GPU.

start_server vt7
if [[ $GPU == virtio ]]; then
    modprobe vgem
    "$TOOLS/dri3_client" /dev/dri/card1 >dri3.log 2>&1 &
    expect "a DRI3 client runs to its end" test -s dri3.log
    check "it shares buffers and fences, and presents" grep -qx presented dri3.log
    expect "the monitor shows its frame" monitor_shows 10 10 00c080
    kill $!
    expect "its buffers are let go with it" not prints dmabuf ls -l "/proc/${server:?}/fd"
    check "a card without KMS is refused" fails_with 'cannot drive a monitor: name another' \
        "$XEBEC" :2 -backend drm -sharevts -device /dev/dri/card1
else
    check "a card that cannot share buffers has no DRI3" not prints DRI3 xdpyinfo
fi
stop_server

if [[ $GPU == virtio ]]; then
    set_connector 1 off
    start_server vt7
    check "with no monitor on either card, it waits on the one that can have one" grep -q 'on /dev/dri/card0' server.log
    stop_server
    set_connector 1 detect
fi
