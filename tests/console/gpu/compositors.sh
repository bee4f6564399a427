# shellcheck shell=bash
# OpenGL compositors, with a program that draws in software and one that draws with the GPU.

start_server vt7 -verbose
picom --config /dev/null --backend glx --vsync --invert-color-include 'name = "inverted"' >picom.log 2>&1 &
compositor=$!
xlogo -title inverted -geometry 50x50+600+400 -bw 0 -bg '#ff8000' -fg '#ff8000' 2>xlogo.log &
logo=$!
expect "picom composites with OpenGL" monitor_shows 620 420 007fff
show_gears_under_terminal
cp monitor.ppm picom.ppm
end "${gears:?}" "${terminal:?}" "$logo" "$compositor"
stop_server_without_readback

start_server vt7 -verbose
# This machine's index of GLib's schemas would hide the one that has mutter's.
XDG_DATA_DIRS=/extra/usr/share GSETTINGS_BACKEND=memory NO_AT_BRIDGE=1 DBUS_SESSION_BUS_ADDRESS=disabled: \
    DBUS_SYSTEM_BUS_ADDRESS=disabled: mutter --x11 --sm-disable >mutter.log 2>&1 &
compositor=$!
expect "mutter manages the screen" prints 'window id' xprop -root _NET_SUPPORTING_WM_CHECK
start_terminal 40x20+100+100
expect "it shows a terminal" monitor_shows_terminal 104 180
cp monitor.ppm mutter.ppm
end "$terminal" "$compositor"
stop_server_without_readback
