#!/bin/bash
# The server on a real console: monitors, terminals and seats. PARTS="monitors quirks" runs only those.
here=$(dirname "$0")
# shellcheck source=tests/console/checks.sh
. "$here/checks.sh"
# shellcheck source=tests/console/server.sh
. "$here/server.sh"

printf '\033[?25lThe text console' >/dev/tty1
expect "the guest starts in text mode" monitor_shows_text
expect "udev has found the USB keyboard" compgen -G '/dev/input/by-id/usb-*-event-kbd'
expect "udev has found the USB mouse" compgen -G '/dev/input/by-id/usb-*-event-mouse'

parts="dumb_buffer desktop monitors hot_plug dri3 quirks text_console"
# These need a second connector, or are the same on any card.
[[ $GPU != virtio ]] || parts+=" laptop busy terminals seatd"
# This is last, since it can leave the guest with other cards.
parts+=" cards"
for part in ${PARTS:-$parts}; do
    echo "== $part, at $SECONDS s"
    # shellcheck source=/dev/null
    . "$here/session/$part.sh"
done
finish
