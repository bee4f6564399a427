# shellcheck shell=bash
# What console tests are written with. They run in the guest, in /out.
set -euo pipefail
passed=0

fail() {
    echo "FAILED: $*"
    host screendump failure.ppm
    tail -n 20 ./*.log
    exit 1
}

# expect DESCRIPTION COMMAND...: waits for the command to succeed.
expect() {
    local deadline=$((SECONDS + 120))
    until "${@:2}" >/dev/null 2>&1; do
        ((SECONDS < deadline)) || fail "$1"
        sleep 0.2
    done
    pass "$1"
}

# check DESCRIPTION COMMAND...: the command must succeed at once.
check() {
    "${@:2}" >check.log 2>&1 || fail "$1"
    pass "$1"
}

pass() {
    echo "ok: $1"
    passed=$((passed + 1))
}

finish() {
    echo "$passed checks passed"
}

not() {
    ! "$@"
}

# prints PATTERN COMMAND...
prints() {
    [[ $("${@:2}") =~ $1 ]]
}

# fails_with PATTERN COMMAND...
fails_with() {
    local output
    ! output=$("${@:2}" 2>&1) && echo "$output" && [[ $output =~ $1 ]]
}

# Writes monitor.ppm: QEMU's own account of what a monitor shows. MONITOR=2 before a check chooses the second.
dump_monitor() {
    host screendump monitor.ppm ${MONITOR:+gpu $((MONITOR - 1))}
}

# Whether the monitor has a colour (rrggbb) at a place: monitor_shows X Y COLOUR
monitor_shows() {
    local magic width height maximum
    dump_monitor
    { read -r magic && read -r width height && read -r maximum; } <monitor.ppm
    local header=$((${#magic} + ${#width} + ${#height} + ${#maximum} + 4))
    [[ $(od -An -tx1 -j $((header + 3 * ($2 * width + $1))) -N 3 monitor.ppm) == " ${3:0:2} ${3:2:2} ${3:4:2}" ]]
}

monitor_size_is() {
    dump_monitor
    [[ $(head -n 2 monitor.ppm) == *$'\n'"$1 $2" ]]
}

dump_screen() {
    xwd -root -silent | xwdtopnm -quiet | pamdepth 255
}

# Whether the monitor shows, to the last pixel, what the server says is on its screen.
monitor_matches_screen() {
    dump_monitor
    dump_screen | cmp -s - monitor.ppm
}

# The text console is grey on black.
monitor_shows_text() {
    host screendump monitor.ppm
    [[ $(ppmhist -noheader -hexcolor monitor.ppm | awk '{ printf "%s", $1 $2 $3 }') == 00000000000000a[8a]00a[8a]00a[8a] ]]
}

vt_is() {
    [[ $(</sys/class/tty/tty0/active) == "tty$1" ]]
}

type_keys() {
    for key; do host sendkey "$key"; done
}
