# shellcheck shell=bash
# One monitor through RANDR: properties, modes, turns, scaling, gamma and refusals.

# Whether a white square of the screen, 100 pixels a side at 100,50, has its first and last pixels at these places.
square_spans() {
    monitor_shows "$1" "$2" ffffff && monitor_shows "$3" "$4" ffffff &&
        monitor_shows $(($1 - 2)) $(($2 - 2)) 204060 && monitor_shows $(($3 + 2)) $(($4 + 2)) 204060
}
configure() {
    xrandr --output Virtual-1 "$@"
}

start_server vt7
xsetroot -solid '#204060'
xlogo -geometry 100x100+100+50 -bw 0 -bg white -fg white 2>xlogo.log &
expect "a square shows" square_spans 100 50 199 149

check "the connector has the monitor's EDID" prints 'EDID:[[:space:]]+00ffffffffffff00' xrandr --prop
check "and the kernel's properties" prints 'link-status: Good[[:space:]]+supported: Good, Bad' xrandr --prop
check "a client can set one" configure --set link-status Good
check "but not to what it cannot be" fails_with BadValue configure --set link-status Fine
check "and not one that is immutable" fails_with BadAccess configure --set non-desktop 1

check "RANDR 1.1 lists the sizes with their rates" prints '800 x 600 ' xrandr --q1
check "and sets one" xrandr -s 0
check "the card is a provider" prints 'name:Xebec' xrandr --listproviders
xgamma -gamma 2 2>xgamma.log
expect "VidMode's gamma reaches the monitor" not monitor_shows 10 10 204060
xgamma -gamma 1 2>xgamma.log
expect "and goes back" monitor_shows 10 10 204060

configure --mode 800x600
expect "another mode reaches the monitor" monitor_size_is 800 600
expect "with the picture" square_spans 100 50 199 149
if [[ $GPU == bochs ]]; then
    configure --mode 1280x1024
    configure --mode 1920x1080
    check "a mode fits that the card's 16 MiB cannot hold beside the last" configure --mode 1680x1050
    paint 402060 "and shows the screen"
fi
xrandr --newmode own 45.36 1000 1010 1020 1200 700 710 720 756
xrandr --addmode Virtual-1 own
configure --mode own
expect "so does a user's mode" monitor_size_is 1000 700
check "Present counts frames at its rate" prints '^50 Hz' "$TOOLS/frame_rate" 0

# Its sync starts within the picture.
xrandr --newmode broken 45 1000 10 20 30 700 10 20 30
xrandr --addmode Virtual-1 broken
check "a mode that the kernel refuses fails" fails_with 'Configure crtc 0 failed' configure --mode broken
check "RANDR still has the old one" prints 'own +50.00\*' xrandr
paint 402060 "which goes on showing the screen"
xsetroot -solid '#204060'

configure --mode 1024x768 --rotate left
check "a turn gives the screen its shape" screen_size_is 768 1024
expect "turned left" square_spans 50 568 149 667
configure --rotate right
expect "turned right" square_spans 874 100 973 199
configure --rotate inverted
expect "upside down" square_spans 824 618 923 717
configure --rotate left --reflect x
expect "reflected, and then turned" square_spans 50 100 149 199
xdotool mousemove 400 300
expect "the cursor turns with the picture" monitor_shows 304 401 000000

configure --rotate normal --reflect normal --scale 2x2
check "scaling gives the screen its size" screen_size_is 2048 1536
expect "scaled down" square_spans 50 25 99 74
xdotool search --class xlogo windowmove 1100 1050
expect "a scaled monitor follows what is drawn" square_spans 550 525 599 574
configure --scale 1x1 --panning 2048x1536
xdotool mousemove 2047 1535
expect "the monitor pans after the pointer" square_spans 76 282 175 381

configure --panning 0x0 --pos 0x0 --brightness 0.5
expect "gamma changes the monitor's colours" monitor_shows 10 10 102030
configure --off
expect "the monitor can be turned off" not card_state_has active=1

kill -HUP "${server:?}"
expect "a reset brings the first layout back" prints 'Virtual-1 connected primary 1024x768\+0\+0 \(' xrandr
paint 204060 "and the first colours"
stop_server
