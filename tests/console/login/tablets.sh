# shellcheck shell=bash
# Pens with serial numbers, a tablet's pad, and keys that X has no codes for.

start_server

plug pen Tablet
expect "a tablet is plugged in" is_listed 'Tablet stylus'
xinput set-prop 'Tablet stylus' 'Coordinate Transformation Matrix' 0.5 0 0 0 1 0 0 0 1
stdbuf -oL xinput test -proximity 'Tablet stylus' >proximity.log &
# meet_pen SERIAL: the pen comes near and leaves again.
meet_pen() {
    does "BTN_TOOL_PEN=1 ABS_X=8192 ABS_Y=8192 ABS_MISC=2050 MSC_SERIAL=$1" "BTN_TOOL_PEN=0 ABS_MISC=0 MSC_SERIAL=$1"
}
# xinput does not say when it listens.
proximity_is_seen() {
    meet_pen 4660
    prints 'proximity in +a\[0\]=[0-9]+ .*proximity out' cat proximity.log
}
expect "XInput 1 clients hear a pen come and go" proximity_is_seen
check "the first pen has the tablet's own stylus" has_property 'Tablet stylus' 'libinput Tablet Tool Serial' 4660
check "which names it for GTK" has_property 'Tablet stylus' 'Wacom Serial IDs' '43981, 4660, 2050, [0-9]+, [0-9]+'
meet_pen 22136
expect "a second pen gets a device of its own" is_listed 'Tablet stylus \(0x5678\)'
expect "on the same part of the screen" got "motion 0 at 256,384 .* from $(xinput list --id-only 'Tablet stylus (0x5678)')$"
unplug

plug pad Tablet
expect "a pad has a ring and a strip" prints 'Abs Rotary X.*4096.*Abs Wheel.*71' xinput list 'Tablet pad'
does 'BTN_3=1 ABS_MISC=15' 'BTN_3=0 ABS_MISC=0'
expect "its fourth button is not one that scrolls" got 'press 8 '
does 'ABS_WHEEL=54 ABS_MISC=15' 'ABS_WHEEL=0 ABS_MISC=0'
expect "its ring is an axis, which leaves the pointer where it is" got 'motion 0 at 256,384 axes 5=35 '
does 'ABS_RX=4096 ABS_MISC=15'
expect "and so is its strip" got 'motion 0 at 256,384 axes 3=4096 '
unplug

plug keyboard Hotkeys
expect "a keyboard is plugged in" is_listed Hotkeys
does KEY_MICMUTE=1 KEY_MICMUTE=0 KEY_TOUCHPAD_TOGGLE=1 KEY_TOUCHPAD_TOGGLE=0 KEY_TOUCHPAD_OFF=1 KEY_TOUCHPAD_OFF=0
expect "its microphone key is F20" got 'key 198 '
expect "its touchpad key is F21" got 'key 199 '
expect "and the one that turns that off is F23" got 'key 201 '
unplug

stop_server
