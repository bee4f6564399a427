# shellcheck shell=bash
# The headless backend with its framebuffer on a card: no terminal, seat, input device or monitor.

draws_on() {
    # shellcheck disable=SC2016 # It is for the command's own shell.
    local script='xsetroot -solid "#204060" && xrandr -s 800x600 && grep -c "$0" "/proc/$PPID/maps" &&
        xwd -root -silent | xwdtopnm -quiet | pamdepth 255 | pamcut 799 599 1 1 | pamtable | xargs'
    [[ $("${@:2}" -backend headless -device "$1" -screen 0 320x200x24 -- sh -c "$script" "$1") == $'1\n32 64 96' ]]
}

modprobe vgem
expect "there is a card without KMS" test -e /dev/dri/card1
for card in /dev/dri/card0 /dev/dri/card1; do
    check "a headless screen lives and grows in a dumb buffer on $card" draws_on $card "$XEBEC"
done
check "the text console is left alone" monitor_shows_text
check "a file that is no card is refused" fails_with /dev/null "$XEBEC" -backend headless -device /dev/null
rmmod vgem
