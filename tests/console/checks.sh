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

# Whether the monitor has a colour (rrggbb) at a place, by QEMU's own account: monitor_shows X Y COLOUR
monitor_shows() {
    host screendump monitor.ppm
    [[ $(pamcut -left "$1" -top "$2" -width 1 -height 1 monitor.ppm | tail -c 3 | od -An -tx1 | tr -d ' ') == "$3" ]]
}

# Whether the monitor shows, to the last pixel, what the server says is on its screen.
monitor_matches_screen() {
    host screendump monitor.ppm
    xwd -root -silent | xwdtopnm -quiet | pamdepth 255 | cmp -s - monitor.ppm
}

# The text console is grey on black.
monitor_shows_text() {
    host screendump monitor.ppm
    [[ $(ppmhist -noheader -hexcolor monitor.ppm | awk '{ printf "%s", $1 $2 $3 }') == 00000000000000a[8a]00a[8a]00a[8a] ]]
}

type_keys() {
    for key; do host sendkey "$key"; done
}
