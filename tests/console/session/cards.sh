# shellcheck shell=bash
# A second card, whose monitor is 800x600, comes and goes.

start_server vt7
paint 204060 "the server starts with one card"
plug_second_card
expect "a card that comes later is a provider" prints "number : 2.*name:Xebec $SECOND_DRIVER" xrandr --listproviders
expect "its monitor goes beside the first" prints 'Virtual-1-[0-9]+ connected 800x600\+1024\+0 ' xrandr --current
MONITOR=card2 expect "and shows the screen" monitor_shows 10 10 204060
check "a script for Xorg can still link the two" xrandr --setprovideroutputsource 1 0

xlogo -geometry 200x100+100+100 -bw 0 -bg white -fg white 2>xlogo.log &
expect "a window starts on the first card" monitor_shows 150 150 ffffff
xdotool search --class xlogo windowmove 924 100
expect "dragged to the edge, half of it is left" monitor_shows 1023 150 ffffff
MONITOR=card2 expect "and half is on the second card" monitor_shows 99 150 ffffff
MONITOR=card2 check "to the pixel" monitor_shows 100 150 204060
xdotool search --class xlogo windowmove 1324 100
MONITOR=card2 expect "dragged on, all of it is there" monitor_shows 499 150 ffffff
expect "and none on the first" monitor_shows 1023 150 204060
chvt 1
chvt 7
xsetroot -solid '#402060'
MONITOR=card2 expect "both cards come back from another terminal" monitor_shows 10 10 402060

unplug_second_card
expect "the screen shrinks when the card is unplugged" screen_size_is 1024 768
check "its provider has gone" prints 'number : 1' xrandr --listproviders
paint 206040 "and the first card goes on"
plug_second_card
MONITOR=card2 expect "plugged in again, it shows the screen" monitor_shows 10 10 206040
MONITOR=card2 check "and the window" monitor_shows 499 150 ffffff
stop_server

"$XEBEC" -probe >probe.txt
check "-probe lists both cards and their monitors" prints "driver $SECOND_DRIVER.*Virtual-1-[0-9]+: connected, modes 800x600" cat probe.txt
check "the input devices" grep -q 'QEMU USB Keyboard (.*keyboard' probe.txt
check "and the layout" grep -q 'try Virtual-1-[0-9]* at 800x600@[0-9]*, placed at 1024,0' probe.txt
check "and leaves the console as it is" monitor_shows_text
check "it tells another user what is missing" fails_with 'Neither logind nor seatd' \
    setpriv --reuid=65534 --regid=65534 --clear-groups "$(reachable_server)" -probe

start_server vt7 -device /dev/dri/card0
check "-device means that card alone" prints 'number : 1' xrandr --listproviders
stop_server
start_server vt7
check "without it, the server starts on both" screen_size_is 1824 768
unplug_second_card
stop_server

# As when simpledrm gives way to the real driver. Only bochs can be unbound and bound again so often.
if [[ $GPU == bochs ]]; then
    start_server vt7
    xsetroot -solid '#604020'
    first_card=$(basename "$(readlink /sys/class/drm/card0/device)")
    echo "$first_card" >/sys/bus/pci/drivers/bochs-drm/unbind
    expect "the server outlives its only card" not prints ' connected' xrandr --current
    plug_second_card
    MONITOR=card2 expect "and moves to the next one" monitor_shows 10 10 604020
    check "whose outputs get the plain names" prints 'Virtual-[0-9]+ connected( primary)? 800x600\+0\+0' xrandr --current
    stop_server
fi
