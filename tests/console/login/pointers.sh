# shellcheck shell=bash
# Mice, absolute pointers and pens, and their settings. The screen is 1024x768.

write /run/pointers.conf <<'END'
Section "InputClass"
    Identifier "mouse"
    MatchIsPointer "on"
    MatchProduct "Mouse"
    Option "AccelProfile" "flat"
    Option "AccelSpeed" "-0.5"
EndSection
END

start_server -config /run/pointers.conf

plug mouse Mouse
expect "xorg.conf sets a mouse's speed" has_property Mouse 'libinput Accel Speed' -0.500000
does REL_X=40
expect "it moves at half speed, and raw events have what it measured" got 'raw 20 measured 40'
expect "the pointer follows" got 'motion 0 at 532,384 '
# After a pause, libinput holds back anything less than half a click.
does REL_WHEEL_HI_RES=-90
expect "its wheel scrolls by less than a click" got 'motion 0 .* axes 3=90 '
does 'REL_WHEEL_HI_RES=-90 REL_WHEEL=-1'
expect "twice that makes a click" got 'press 5 '
check "a speed out of range is refused" fails_with BadValue xinput set-prop Mouse 'libinput Accel Speed' 2
check "a default cannot be changed" fails_with BadAccess xinput set-prop Mouse 'libinput Accel Speed Default' 1
check "a profile can be set with three flags" xinput set-prop Mouse 'libinput Accel Profile Enabled' 0 1 0
check "unless it is the custom one" fails_with BadValue xinput set-prop Mouse 'libinput Accel Profile Enabled' 0 0 1
xinput set-prop Mouse 'libinput Natural Scrolling Enabled' 1
does 'REL_WHEEL_HI_RES=-120 REL_WHEEL=-1'
expect "natural scrolling turns the wheel round" got 'press 4 '

id=$(xinput list --id-only Mouse)
xinput set-prop Mouse 'libinput Left Handed Enabled' 1
does BTN_LEFT=1
expect "left-handed, its left button is the third" got 'press 3 '
chvt 1
expect "leaving the terminal releases it" got 'release 3 '
does BTN_LEFT=0
chvt 7
expect "on return it takes settings again" xinput set-prop Mouse 'libinput Horizontal Scroll Enabled' 1
does BTN_RIGHT=1
expect "and has kept its ID and its settings" got "press 1 .* from $id$"
unplug
expect "unplugging releases its button" got 'release 1 '

plug absolute Absolute
expect "an absolute pointer has absolute axes" prints 'Abs X.*absolute' xinput list Absolute
does 'ABS_X=1024 ABS_Y=2048'
expect "and points at a place" got 'motion 0 at 256,384 axes 0=16383 1=32767 '
chvt 1
unplug
expect "it is unplugged while the server is away" not grep -q Absolute /proc/bus/input/devices
chvt 7
expect "and is gone on return" fails_with 'unable to find' xinput list Absolute

plug pen Tablet
expect "a tablet has a stylus with pressure" prints 'Abs Pressure' xinput list 'Tablet stylus'
does 'BTN_TOOL_PEN=1 ABS_X=4096 ABS_Y=8192 ABS_TILT_X=30'
expect "which hovers, tilted" got 'motion 0 at 256,384 axes .* 2=0 3=30 '
does 'BTN_TOUCH=1 ABS_PRESSURE=500'
expect "and presses about half as hard as it can" got 'press 1 at 256,384 axes .* 2=3[0-3][0-9]{3} '
does BTN_STYLUS=1
expect "its side button is the second" got 'press 2 '
does 'BTN_STYLUS=0 BTN_TOUCH=0 ABS_PRESSURE=0' BTN_TOOL_PEN=0
expect "it lifts" got 'release 1 '
xinput set-prop 'Tablet stylus' 'libinput Tablet Tool Area Ratio' 2 1
does 'BTN_TOOL_PEN=1 ABS_X=2048 ABS_Y=2048' 'BTN_TOOL_PEN=0 ABS_Y=8192'
expect "an area twice as wide as high uses the top half" got 'motion 0 at 128,192 '
xinput set-prop 'Tablet eraser' 'Coordinate Transformation Matrix' 0.5 0 0.5 0 1 0 0 0 1
xinput set-prop 'Tablet eraser' 'libinput Tablet Tool Pressurecurve' 0 1 0 1 1 1 1 1
does 'BTN_TOOL_RUBBER=1 ABS_X=8192' 'BTN_TOUCH=1 ABS_PRESSURE=300'
expect "the eraser has its own matrix and pressure curve" \
    got "press 1 at 768,384 axes .* 2=6553[45] .* from $(xinput list --id-only 'Tablet eraser')$"
unplug
expect "unplugging lifts it" got 'release 1 '

stop_server
