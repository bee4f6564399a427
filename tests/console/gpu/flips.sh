# shellcheck shell=bash
# Windows that cover a monitor, and the protocol as tools/gpu_client.cpp sees it.

# start_flipping X WIDTH HEIGHT: the client ends with frames of the colour 00c080.
start_flipping() {
    rm -f flips.log
    "$TOOLS/gpu_client" flip "$@" >flips.log 2>&1 &
    flipping=$!
    expect "a client that covers a monitor runs" test -s flips.log
    check "and its frames are flipped" grep -qx flipped flips.log
}

start_server vt7
xsetroot -solid '#204060'
check "buffers of each depth are shared, and bad ones refused" "$TOOLS/gpu_client" buffers
check "timelines order frames" "$TOOLS/gpu_client" timelines
check "a window lends the frames that wait for no vblank" "$TOOLS/gpu_client" loans

start_flipping 0 1024 768
expect "the monitor shows the client's buffer" monitor_shows 500 500 00c080
check "GetImage sees the same" monitor_matches_screen
xlogo -geometry 20x20+100+100 -bw 0 -bg white -fg white 2>xlogo.log &
expect "a window appears over it" monitor_shows 110 110 ffffff
check "with the client's frame around it" monitor_shows 500 500 00c080
end $!
expect "and goes again" monitor_shows 110 110 00c080
chvt 1
expect "the text console comes back" not monitor_shows 500 500 00c080
chvt 7
expect "and then the client" monitor_shows 500 500 00c080
xrandr --output Virtual-1 --mode 800x600
expect "it survives a change of mode" monitor_size_is 800 600
expect "with its picture" monitor_shows 500 500 00c080
xrandr --output Virtual-1 --mode 1024x768
expect "and the change back" monitor_shows 900 700 00c080
kill -KILL "$flipping"
expect "its death uncovers the root" monitor_shows 500 500 204060

set_connector 2 on
expect "a second monitor is seen" xrandr --output Virtual-2 --mode 800x600 --right-of Virtual-1
start_flipping 1024 800 600
MONITOR=2 expect "the second monitor alone shows its buffer" monitor_shows 500 500 00c080
paint 402060 "while the first shows the screen"
end "$flipping"
set_connector 2 off
expect "the second monitor goes" xrandr --output Virtual-2 --off

glxgears -fullscreen >glxgears.log 2>&1 &
expect "glxgears fills the monitor" monitor_shows_gears 0 0 1024 768
end $!
stop_server
