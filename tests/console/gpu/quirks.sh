# shellcheck shell=bash
# What real GPUs have and virgl lacks, as card_quirks.cpp imitates it.

start_with_quirks modifiers async-flips vblank
check "a copied frame is complete at the vblank that shows it" "$TOOLS/gpu_client" timing
check "a window that covers the monitor is offered the plane's modifiers" "$TOOLS/gpu_client" modifiers
rm /run/quirks/modifiers
check "a client that asks gets flips between vblanks" "$TOOLS/gpu_client" tear
check "which the card is asked for" grep -q 'async flip' /run/quirks/calls
stop_server

printf '%s\n' 'Section "Device"' 'Identifier "card"' 'Option "VariableRefresh" "on"' EndSection >vrr.conf
start_with_quirks vrr vblank -- -config "$PWD/vrr.conf"
check "a monitor says that its refresh can vary" prints 'vrr_capable: 1' xrandr --prop
xdotool mousemove 300 200
expect "the cursor reaches its plane" card_state_has 'crtc-pos=64x64+299+199'
glxgears -fullscreen >glxgears.log 2>&1 &
expect "a program fills the monitor" monitor_shows_gears 0 0 1024 768
check "at a steady refresh" not grep -qx 'VRR_ENABLED 1' /run/quirks/calls
# Mesa does this itself for the drivers of real GPUs.
xprop -name glxgears -f _VARIABLE_REFRESH 32c -set _VARIABLE_REFRESH 1
expect "until it asks for a variable one" grep -qx 'VRR_ENABLED 1' /run/quirks/calls
xdotool mousemove 400 200
expect "the cursor goes along with its frames" card_state_has 'crtc-pos=64x64+399+199'
check "in atomic commits" not grep -q 'legacy cursor' /run/quirks/calls
end $!
expect "the desktop has a steady refresh again" prints 'VRR_ENABLED 0$' grep VRR /run/quirks/calls
stop_server
