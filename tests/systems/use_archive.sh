#!/bin/sh
# use_archive.sh DIRECTORY: types into an xterm on the unpacked archive, both headless and nested. The nested server
# loads the system's libxcb, whichever glibc that was built for.
set -eu
if [ "$1" = --type ]; then
    rm -f /tmp/typed
    # shellcheck disable=SC2016
    xterm -fn 9x15 -T ready -e sh -c 'read -r line && echo "$line" >/tmp/typed' &
    xdotool mousemove --window "$(xdotool search --sync --onlyvisible --name ready)" 20 20 type 'Hello, Xebec'
    xdotool key Return
    wait
    [ "$(cat /tmp/typed)" = 'Hello, Xebec' ]
    exit
fi
PATH=$1/xvfb:$PATH
timeout 120 xvfb-run -a sh "$0" --type
timeout 120 xvfb-run -a "$1/bin/Xebec" -backend nested -- sh "$0" --type
echo "xterm works on the archive, headless and nested"
