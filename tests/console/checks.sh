# shellcheck shell=bash
# What console tests are written with. They run in the guest, in /out.
set -euo pipefail
passed=0
# An expectation fails after this many seconds.
patience=${PATIENCE:-120}
seconds_between_tries=0.2

fail() {
    echo "FAILED: $*"
    host screendump failure.ppm
    tail -n 20 ./*.log
    exit 1
}

# expect DESCRIPTION COMMAND...: waits for the command to succeed.
expect() {
    local deadline=$((SECONDS + patience))
    until "${@:2}" >/dev/null 2>&1; do
        ((SECONDS < deadline)) || fail "$1"
        sleep "$seconds_between_tries"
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

# Writes monitor.ppm: QEMU's own account of what a monitor shows. MONITOR=2 before a check chooses the second,
# and MONITOR=card2 that of the second card.
dump_monitor() {
    if [[ ${MONITOR:-} == card2 ]]; then
        host screendump monitor.ppm gpu2
    else
        host screendump monitor.ppm ${MONITOR:+gpu $((MONITOR - 1))}
    fi
}

# Whether the monitor has a colour (rrggbb) at a place: monitor_shows X Y COLOUR
monitor_shows() {
    local magic width height maximum
    dump_monitor
    { read -r magic && read -r width height && read -r maximum; } <monitor.ppm
    local header=$((${#magic} + ${#width} + ${#height} + ${#maximum} + 4))
    [[ $(od -An -tx1 -j $((header + 3 * ($2 * width + $1))) -N 3 monitor.ppm) == " ${3:0:2} ${3:2:2} ${3:4:2}" ]]
}

# area_has_color X Y WIDTH HEIGHT PATTERN: whether over 200 pixels there in the monitor's last dump have a colour that
# matches an awk condition on r, g and b.
area_has_color() {
    pamcut "$1" "$2" "$3" "$4" monitor.ppm | ppmhist -noheader |
        awk "{ r = \$1; g = \$2; b = \$3 } $5 { count += \$5 } END { exit count <= 200 }"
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

# type_line TEXT: lower-case letters and a little more, and then Return.
type_line() {
    local i
    local -A names=([' ']=spc ['>']=shift-dot ['-']=minus)
    for ((i = 0; i < ${#1}; ++i)); do
        host sendkey "${names[${1:i:1}]:-${1:i:1}}" 20
    done
    host sendkey ret 20
}

# write FILE: from standard input. The host's own file may be one that QEMU cannot read, so it is removed first.
write() {
    mkdir -p "$(dirname "$1")"
    rm -f "$1"
    cat >"$1"
}
