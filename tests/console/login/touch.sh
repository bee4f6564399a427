# shellcheck shell=bash
# A touchscreen and a touchpad. Their axes run from 0 to 4095.

write /etc/X11/xorg.conf <<'END'
Section "InputClass"
    Identifier "touchpad"
    MatchIsTouchpad "on"
    MatchDriver "libinput"
    Option "Tapping" "on"
EndSection
END

# finger SLOT X Y
finger() {
    printf 'ABS_MT_SLOT=%d ABS_MT_POSITION_X=%d ABS_MT_POSITION_Y=%d ' "$@"
}

# stroke TOOL STEPS X,Y,DX,DY...: puts a finger down for each of the last words, moves them all, and lifts them.
stroke() {
    local step slot frame x y dx dy frames=() lift=
    for ((step = 0; step <= $2; ++step)); do
        frame='' slot=0
        for path in "${@:3}"; do
            IFS=, read -r x y dx dy <<<"$path"
            frame+="ABS_MT_SLOT=$slot ABS_MT_POSITION_X=$((x + step * dx)) ABS_MT_POSITION_Y=$((y + step * dy)) "
            ((step > 0)) || frame+="ABS_MT_TRACKING_ID=$((slot + 1)) " lift+="ABS_MT_SLOT=$slot ABS_MT_TRACKING_ID=-1 "
            slot=$((slot + 1))
        done
        frames+=("$frame BTN_TOUCH=1 BTN_TOOL_$1=1" 'after 10')
    done
    does "${frames[@]}" "$lift BTN_TOUCH=0 BTN_TOOL_$1=0"
}

# libinput tells gestures apart by their timing, which a busy host can spoil. So, like a person, this tries again.
# stroke_gives PATTERN ARGUMENT...
stroke_gives() {
    got "$1" || ! stroke "${@:2}"
}

start_server

plug touchscreen Screen
expect "a touchscreen tracks five fingers" prints 'Max number of touches: 5' xinput list Screen
does "$(finger 0 1024 1024) ABS_MT_TRACKING_ID=1 $(finger 1 3072 2048) ABS_MT_TRACKING_ID=2 BTN_TOUCH=1"
expect "one finger touches" got 'touch [0-9]+ at 256,192 '
expect "and a second" got 'touch [0-9]+ at 768,384 '
does "$(finger 0 2048 1024)" ABS_MT_TRACKING_ID=-1
expect "the first moves" got 'touch-move [0-9]+ at 512,192 '
expect "and lifts" got 'touch-end [0-9]+ at 512,192 '
xrandr --output Virtual-1 --rotate left
does "$(finger 0 1024 1024) ABS_MT_TRACKING_ID=3" ABS_MT_TRACKING_ID=-1
expect "the touchscreen follows its turned monitor" got 'touch [0-9]+ at 57[56],256 '
xinput set-prop Screen 'Coordinate Transformation Matrix' 0 -1 1 1 0 0 0 0 1
does "$(finger 0 1024 2048) ABS_MT_TRACKING_ID=3" ABS_MT_TRACKING_ID=-1
expect "and is not turned twice when a desktop turns it too" got 'touch [0-9]+ at 38[34],256 '
xinput set-prop Screen 'Coordinate Transformation Matrix' 1 0 0 0 1 0 0 0 1
xrandr --output Virtual-1 --rotate normal
xinput set-prop Screen 'libinput Calibration Matrix' 0 -1 1 1 0 0 0 0 1
does "$(finger 0 1024 1024) ABS_MT_TRACKING_ID=3"
expect "calibration turns it" got 'touch [0-9]+ at 76[78],192 '
unplug
expect "unplugging lifts both fingers" got 'touch-end '
expect "the other too" got 'touch-end '

plug touchpad Pad
expect "xorg.conf turns tapping on" has_property Pad 'libinput Tapping Enabled' 1
expect "which was off" has_property Pad 'libinput Tapping Enabled Default' 0
expect "a tap clicks" stroke_gives 'press 1 ' FINGER 0 2000,2000,0,0
expect "a finger moves the pointer" stroke_gives 'motion 0 .* axes 0=' FINGER 20 1500,2000,40,0
expect "two fingers scroll" stroke_gives 'press 5 ' DOUBLETAP 20 1700,1000,0,70 2300,1000,0,70
expect "three fingers swipe" stroke_gives 'swipe-move 3 by [1-9]' TRIPLETAP 20 1000,2000,50,0 1500,2000,50,0 2000,2000,50,0
expect "and stop" got 'swipe-end 3 '
expect "two fingers pinch" stroke_gives 'pinch-end 2 scale [2-9]' DOUBLETAP 20 1800,1700,-40,-40 2200,2300,40,40
xinput set-prop Pad 'libinput Left Handed Enabled' 1
does "$(finger 0 500 4000) ABS_MT_TRACKING_ID=9 BTN_TOUCH=1 BTN_TOOL_FINGER=1" 'after 200' BTN_LEFT=1
expect "left-handed, its left corner is the third button" got 'press 3 '
unplug
expect "unplugging releases it" got 'release 3 '

stop_server
rm /etc/X11/xorg.conf
