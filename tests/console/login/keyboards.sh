# shellcheck shell=bash
# Keyboards: plugging, lights, layouts from xorg.conf.d, and what an unplugged one held.

write /etc/X11/xorg.conf.d/00-keyboard.conf <<'END'
Section "InputClass"
    Identifier "every keyboard"
    MatchIsKeyboard "on"
    Option "XkbLayout" "de"
EndSection
Section "InputClass"
    Identifier "the French one"
    MatchProduct "Clavier"
    MatchUSBID "1234:abcd"
    Option "XkbLayout" "fr"
EndSection
Section "InputClass"
    Identifier "the pedal"
    MatchProduct "Pedal"
    Option "Ignore" "on"
EndSection
END

keyboards_listed() {
    [[ $(xinput list --name-only | grep -c 'QEMU USB Keyboard') == "$1" ]]
}
key_means() {
    prints "keycode +$1 = $2 " xmodmap -pke
}
caps_lock_lights_are() {
    [[ $(sort -u /sys/class/leds/*::capslock/brightness) == "$1" ]]
}

start_server
expect "xorg.conf.d gives the layout" prints '"de"' xprop -root _XKB_RULES_NAMES
expect "the root window names the terminal" prints '= 7$' xprop -root XFree86_VT

expect "there is one USB keyboard" keyboards_listed 1
host sendkey caps_lock
expect "Caps Lock lights up" caps_lock_lights_are 1
host device_add usb-kbd,id=second
expect "a second USB keyboard is plugged in" keyboards_listed 2
expect "and gets the light" caps_lock_lights_are 1
host sendkey caps_lock
expect "it types, and both lights go out" caps_lock_lights_are 0
host device_del second
expect "it is unplugged" keyboards_listed 1

plug keyboard Pedal
expect "a device can be ignored" grep -q 'ignoring Pedal' server.log
expect "and is then not listed" not is_listed Pedal
unplug

plug keyboard Clavier
expect "a keyboard with a layout of its own is plugged in" is_listed Clavier
does KEY_Q=1 KEY_Q=0
expect "it types" got 'key-up 24 '
expect "in French" key_means 24 a
host sendkey y
expect "the other keyboard types" got 'key-up 29 '
expect "in German" key_means 29 z
setxkbmap us
does KEY_W=1 KEY_W=0
expect "after setxkbmap, the French keyboard types" got 'key-up 25 '
expect "in the new layout" key_means 25 w
does KEY_LEFTSHIFT=1
expect "a key is held" got 'key 50 '
unplug
expect "unplugging releases it" got 'key-up 50 '
expect "and removes the device" not is_listed Clavier

stop_server
rm -r /etc/X11/xorg.conf.d
