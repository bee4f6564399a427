# shellcheck shell=bash
# Monitors come and go. Only virtio-gpu has a second connector.

# xrandr --current does not make the server look, so these pass only if udev has told it.
layout_has() {
    prints "$1" xrandr --current
}
# Whether the second monitor shows its part of the screen, turned left, to the last pixel.
second_monitor_is_turned() {
    MONITOR=2 dump_monitor
    dump_screen | pamcut -left 0 -top 0 -width 600 -height 800 | pamflip -r90 | cmp -s - monitor.ppm
}

# It would otherwise get 5120x2160, which is slow under emulation.
printf '%s\n' 'Section "Monitor"' 'Identifier "Virtual-2"' 'Option "PreferredMode" "640x480"' EndSection >small.conf
set_connector 1 off
start_server vt7 -config "$PWD/small.conf"
check "the server starts with no monitor" layout_has 'Virtual-1 disconnected \('
stdbuf -oL xev -root -event randr -event property >randr.log &
xsetroot -solid '#204060'
expect "xev listens" prints PropertyChange xwininfo -root -events
set_connector 1 detect
expect "the first monitor is lit when it is plugged in" monitor_shows 10 10 204060
set_connector 1 off
expect "the server outlives its last monitor" layout_has 'Virtual-1 disconnected \('
set_connector 1 detect
paint 402060 "and lights it again"
expect "a client hears of it" grep -q 'connection RR_Connected' randr.log

if [[ $GPU == virtio ]]; then
    set_connector 2 on
    expect "a second monitor goes beside the first" layout_has 'Virtual-2 connected 640x480\+1024\+0 '
    expect "a client hears of it" grep -q 'output Virtual-2' randr.log
    MONITOR=2 expect "it shows the screen" monitor_shows 10 10 402060
    chvt 1
    set_connector 2 off
    chvt 7
    expect "unplugged while the server is away, it is missed on return" screen_size_is 1024 768
    set_connector 2 on
    expect "it comes back" layout_has 'Virtual-2 connected 640x480\+1024\+0 '

    xrandr --newmode slow 24 800 810 820 1000 600 610 620 800
    xrandr --addmode Virtual-2 slow
    xrandr --output Virtual-2 --mode slow --right-of Virtual-1
    check "a window's frames follow the monitor that it is on" prints '^75 Hz 30 Hz 75 Hz' "$TOOLS/frame_rate" 0 1100 0
    xdotool mousemove 1100 590
    expect "the cursor plane crosses over" card_state_has 'crtc-pos=64x64+75+589'
    xdotool mousemove_relative 0 100
    check "the pointer stays on the monitors" pointer_is_at 1100 599

    xrandr --output Virtual-2 --rotate left --left-of Virtual-1 --primary
    check "XINERAMA lists both" prints '600x800 @ 0,0.*1024x768 @ 600,0' xdpyinfo -ext XINERAMA
    xdotool mousemove 1500 700
    xlogo -geometry 400x300+400+100 -bw 0 -bg white -fg red 2>xlogo.log &
    expect "a window reaches over to the first" monitor_shows 198 250 ffffff
    expect "the second shows its part, turned" second_monitor_is_turned
    cp monitor.ppm turned.ppm

    set_connector 2 off
    expect "a layout that a client made is the client's to change" layout_has 'Virtual-2 disconnected primary 600x800'
    xrandr --auto
    check "and xrandr --auto changes it" screen_size_is 1024 768
    set_connector 2 on
    expect "the next monitor is left to the client" layout_has 'Virtual-2 connected primary \('
    set_connector 1 off
    MONITOR=2 expect "unless it is the only one" monitor_shows 10 10 402060
    set_connector 1 detect
fi
stop_server

cat >monitors.conf <<'END'
Section "Monitor"
    Identifier "Virtual-1"
    Modeline "own" 45.36 1000 1010 1020 1200 700 710 720 756
    Option "PreferredMode" "own"
    Option "Rotate" "right"
EndSection
Section "Monitor"
    Identifier "Virtual-2"
    Option "PreferredMode" "800x600"
    Option "Above" "Virtual-1"
    Option "Primary" "true"
EndSection
END
start_server vt7 -config "$PWD/monitors.conf"
check "a Monitor section sets the mode and the turn" layout_has ' 700x1000[+0-9]+ right '
expect "which reach the monitor" monitor_size_is 1000 700
if [[ $GPU == virtio ]]; then
    check "and the primary" layout_has 'Virtual-2 connected primary 800x600\+0\+0 '
    check "and the places" layout_has 'Virtual-1 connected 700x1000\+0\+600 '
    set_connector 2 off
fi
stop_server
