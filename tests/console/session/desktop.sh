# shellcheck shell=bash
# A terminal on the console: the picture, the cursor, the keyboard, the mouse, switching away, and sleeping.

wake_ups() {
    grep ^voluntary_ctxt_switches "/proc/${server:?}/status"
}
stays_asleep() {
    local before
    before=$(wake_ups)
    sleep 1
    [[ $(wake_ups) == "$before" ]]
}

start_server vt7 -xkblayout us
check "it chose the drm backend" grep -q 'drm backend.*atomic' server.log
check "it took vt7" vt_is 7
check "RANDR describes the monitor at its preferred mode" prints 'Virtual-1 connected primary 1024x768' xrandr

xterm -geometry 60x20+400+300 -bg '#ffffc0' -e sh 2>xterm.log &
paint 204060 "the monitor shows the root window"
expect "the monitor shows xterm" monitor_shows 700 500 ffffc0

# The default cursor is a black arrow, with its hotspot one pixel inside a white outline.
xdotool mousemove 100 200
if [[ $GPU == virtio ]]; then
    expect "the cursor plane is where the pointer is" card_state_has 'crtc-pos=64x64+99+199'
else
    expect "the cursor is drawn" monitor_shows 101 204 000000
    check "it is not in the screen's pixels" not monitor_matches_screen
    xdotool mousemove 300 200
    expect "it leaves no trail" monitor_shows 101 204 204060
    xdotool mousemove 100 200
fi

host mouse_move 40 0
expect "the USB mouse moves the pointer" pointer_is_right_of 100

xev -root -event button >buttons.log &
expect "xev listens" prints ButtonPress xwininfo -root -events
host mouse_button 1
host mouse_button 0
expect "the USB mouse clicks" grep -q 'button 1' buttons.log
host mouse_move 0 0 -1
expect "its wheel scrolls" grep -q 'button 5' buttons.log

xdotool mousemove 600 450
type_keys e c h o spc shift-h i shift-dot t y p e d ret
expect "the USB keyboard types into xterm's shell" grep -qx Hi typed
if [[ $GPU == virtio ]]; then
    expect "the monitor shows exactly the screen" monitor_matches_screen
fi
host screendump session.ppm
expect "an idle server does not wake up" stays_asleep

host sendkey ctrl-alt-f1
expect "Ctrl+Alt+F1 switches to the text console" vt_is 1
expect "which shows its text" monitor_shows_text
check "modes cannot be set from there" fails_with 'failed' xrandr --output Virtual-1 --mode 800x600
xsetroot -solid '#602040'
chvt 7
expect "what was drawn meanwhile shows on return" monitor_shows 10 10 602040
xdotool mousemove 600 450
expect "the keyboard is back" prints 'QEMU USB Keyboard' xinput list
type_keys e c h o spc b a c k shift-dot t y p e d ret
expect "no key is stuck" grep -qx back typed
for _ in 1 2 3; do chvt 1 && chvt 7; done
paint 604020 "the picture survives quick switches by chvt"
expect "and so does the mouse" prints 'QEMU USB Mouse' xinput list

xset s activate
expect "the screen saver turns the monitor off" not card_state_has active=1
host mouse_move 1 1
expect "the mouse turns it on again" card_state_has active=1
expect "with its picture" monitor_shows 10 10 604020

xset dpms force off
expect "DPMS turns the monitor off" not card_state_has active=1
xsetroot -solid '#406020'
expect "where drawing causes no wake-ups of its own" stays_asleep
type_keys shift
expect "a key turns it on, with what was drawn meanwhile" monitor_shows 10 10 406020
xset dpms 0 0 1
expect "DPMS's timeout turns it off" not card_state_has active=1
xset -dpms
expect "disabling DPMS turns it on" card_state_has active=1

stop_server
expect "SIGTERM brings the text console back" monitor_shows_text
check "on the terminal that was in front" vt_is 1
