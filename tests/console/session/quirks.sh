# shellcheck shell=bash
# What real cards do and QEMU's do not, as card_quirks.cpp imitates it.

quirks=(busy vblank gamma-table one-crtc)
# virtio-gpu's host knows nothing of a pitch.
[[ $GPU == virtio ]] || quirks+=(padded-rows)
start_with_quirks "${quirks[@]}"
xlogo -geometry 20x20+900+700 -bw 0 -bg white -fg white 2>xlogo.log &
paint 204060 "flips that meet EBUSY are tried again"
expect "rows are as long as the card says" monitor_shows 900 700 ffffff
check "Present counts the card's vblanks, not the mode's" prints '^25 Hz' "$TOOLS/frame_rate" 0

xrandr --output Virtual-1 --mode 800x600 --brightness 0.5
expect "gamma goes to the card's table, at its size" prints 'gamma 1024 127$' grep gamma /run/quirks/calls
paint 402060 "and not into the pixels"
chvt 1
expect "the text console gets its colours back" prints 'gamma 1024 255$' grep gamma /run/quirks/calls
touch /run/quirks/no-master
chvt 7
expect "the card can come back later than the terminal" grep -q 'no master' /run/quirks/calls
rm /run/quirks/no-master
expect "the server then sets its own colours" prints 'gamma 1024 127$' grep gamma /run/quirks/calls
check "and has kept the client's mode" monitor_size_is 800 600

xset dpms force off
expect "the monitor goes to sleep" not card_state_has active=1
: >/run/quirks/calls
touch /run/quirks/no-master
xset dpms force on
expect "the card refuses to wake it" grep -q 'no master' /run/quirks/calls
rm /run/quirks/no-master
paint 206040 "and is asked again"

touch /run/quirks/slow-link /run/quirks/bad-link
udevadm trigger --action=change /sys/class/drm/card0
expect "a link that has failed gets its mode again" grep -q 'link trained' /run/quirks/calls
expect "at a rate that it can still carry" prints ' [23][0-9]\.[0-9]+\*' xrandr --current

if [[ $GPU == virtio ]]; then
    set_connector 2 on
    expect "a second monitor is seen" prints 'Virtual-2 connected' xrandr
    check "but cannot be lit without a CRTC" fails_with failed xrandr --output Virtual-2 --auto
    paint 604020 "and the first goes on"
    rm /run/quirks/one-crtc
    touch /run/quirks/dock
    udevadm trigger --action=change /sys/class/drm/card0
    expect "with a CRTC, it can" xrandr --output Virtual-2 --auto
    check "and is on" prints 'Virtual-2 connected [0-9]+x' xrandr --current
    set_connector 2 off
    expect "a dock's port is turned off when its monitor goes" prints 'Virtual-2 disconnected \(' xrandr --current
fi
stop_server

start_with_quirks legacy
check "without atomic mode setting, it uses the legacy calls" grep -q 'legacy mode setting' server.log
paint 204060 "which show the screen"
xrandr --output Virtual-1 --mode 800x600
expect "set modes" monitor_size_is 800 600
xrandr --newmode broken 45 800 10 20 30 600 10 20 30
xrandr --addmode Virtual-1 broken
check "refuse one" fails_with failed xrandr --output Virtual-1 --mode broken
paint 402060 "go on with the old one"
xset dpms force off
expect "turn the monitor off" not card_state_has active=1
xset dpms force on
paint 604020 "and turn it on"
touch /run/quirks/no-flips
paint 406020 "a card that cannot flip is drawn on directly"
paint 206040 "again and again"
stop_server
