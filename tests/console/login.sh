#!/bin/bash
# Logging in on a real console, through display managers and startx; and input devices that come and go.
# PARTS names the files in login/ to run.
# guest packages: lightdm lightdm-gtk-greeter xdm xinit
# shellcheck source=tests/console/checks.sh
. "$(dirname "$0")/checks.sh"
# shellcheck source=tests/console/login/machine.sh
. "$(dirname "$0")/login/machine.sh"

for part in ${PARTS:-keyboards pointers tablets touch lightdm xdm startx}; do
    echo "== $part, at $SECONDS s"
    # shellcheck source=/dev/null
    . "$(dirname "$0")/login/$part.sh"
done
finish
