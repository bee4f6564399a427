# shellcheck shell=bash
# Panels, docks, tiles and headsets, as the quirks imitate them. Only virtio-gpu has a second connector.

# The second monitor would otherwise get 5120x2160, which is slow under emulation.
printf '%s\n' 'Section "Monitor"' 'Identifier "Virtual-2"' 'Option "PreferredMode" "640x480"' EndSection >small.conf
layout_has() {
    prints "$1" xrandr --current
}
calls_have() {
    [[ $(grep -c "$2" /run/quirks/calls) == "$1" ]]
}

start_with_quirks panel undocked dock any-crtc colour-pipeline -- -config "$PWD/small.conf"
check "a panel with one mode gets the standard sizes" layout_has 'eDP-1 connected.*1024x768 .*960x540 .*800x600 .*640x480 '
xrandr --output eDP-1 --mode 800x600
expect "which it can show" monitor_size_is 800 600
xrandr --output eDP-1 --brightness 0.5
expect "gamma goes into a commit" grep -qx 'GAMMA_LUT 4096 127' /run/quirks/calls
xrandr --output eDP-1 --set CTM 0,0,0,0,0,1,0,0,0,1,0,0,0,1,0,0,0,0
expect "and so does a colour matrix" grep -qx 'CTM 9 1' /run/quirks/calls
paint 204060 "and neither into the pixels"

"$TOOLS/randr_client" crtcs | sort >crtcs.txt
check "a dock's port is unknown until it is docked" not layout_has Virtual-2
rm /run/quirks/undocked
set_connector 2 on
expect "then it is listed" layout_has 'Virtual-2 connected'
check "with a CRTC that was there from the start" cmp crtcs.txt <("$TOOLS/randr_client" crtcs | sort)
xrandr --output eDP-1 --off
xrandr --output Virtual-2 --auto
check "the kernel refuses it the first CRTC" grep -q 'test refused' /run/quirks/calls
MONITOR=2 expect "so it gets another" monitor_shows 10 10 204060
: >/run/quirks/calls
xrandr --output eDP-1 --mode 1024x768 --output Virtual-2 --mode 800x600 --right-of eDP-1
MONITOR=2 expect "two monitors change together" monitor_size_is 800 600
check "in one commit" calls_have 1 'mode set'

stdbuf -oL xev -root -event randr -event property >randr.log &
expect "xev listens" prints PropertyChange xwininfo -root -events
xset dpms force off
expect "the monitors go to sleep" not card_state_has active=1
set_connector 2 off
check "one that drops its link meanwhile keeps its place" prints 'Virtual-2 connected 800x600\+1024\+0 ' xrandr
set_connector 2 on
xset dpms force on
xsetroot -solid '#402060'
MONITOR=2 expect "and wakes there" monitor_shows 10 10 402060
check "with no word to clients" not grep -q 'RR_Disconnected' randr.log
xset dpms force off
set_connector 2 off
xset dpms force on
expect "one that stays away is given up" layout_has 'Virtual-2 disconnected \('
stop_server

set_connector 2 on
start_with_quirks tiles
check "the tiles of a monitor go side by side" layout_has 'Virtual-1 connected.* 800x600\+800\+0 .*Virtual-2 connected 800x600\+0\+0 '
check "and are one monitor to clients" prints 'Monitors: 1.* 1600/[0-9]+x600/.*Virtual-1 Virtual-2' xrandr --listmonitors
stop_server

# lease OUTPUT: `echo COMMAND >&$lessee` then ends it.
lease() {
    exec {lessee}> >(exec "$TOOLS/randr_client" lease "$1" >lease.log 2>&1)
    expect "$1 is leased" grep -q . lease.log
    check "as the protocol has it" grep -qx leased lease.log
}
start_with_quirks headset
check "a headset is no part of the desktop" screen_size_is 1024 768
lease Virtual-2
MONITOR=2 expect "the lessee's picture is on it" monitor_shows 10 10 c000c0
xrandr --output Virtual-1 --mode 800x600
paint 204060 "the server goes on beside it"
MONITOR=2 check "and leaves it alone" monitor_shows 10 10 c000c0
echo terminate >&"$lessee"
expect "the lease can be ended" grep -qx ended lease.log
MONITOR=2 expect "which turns the headset off" not monitor_shows 10 10 c000c0
rm lease.log
lease Virtual-1
expect "a monitor of the desktop can be leased too" monitor_shows 10 10 c000c0
echo close >&"$lessee"
expect "and comes back when the descriptor is closed" monitor_shows 10 10 204060
check "as it was" monitor_size_is 800 600
stop_server
set_connector 2 off

start_server vt7 -depth 30
check "the screen can have depth 30" prints 'depth of root window: +30 ' xdpyinfo
paint 204060 "which a card of depth 24 shows as well as it can"
xrandr --output Virtual-1 --set CTM 0,0,0,0,0,1,0,0,0,1,0,0,0,1,0,0,0,0
expect "a colour matrix that the card lacks is applied to the pixels" monitor_shows 10 10 604020
stop_server
