# shellcheck shell=bash
# Makes the guest a machine that someone can log in to, whatever the host is like, and says how the parts use it.

# The build tree may be in a directory that other users cannot enter.
install -m 755 "$XEBEC" /usr/local/bin/Xebec
chmod 1777 /tmp
mkdir -m 1777 /tmp/.X11-unix

write /etc/passwd <<'END'
root:x:0:0::/run/home:/bin/sh
messagebus:x:100:100::/:/bin/false
lightdm:x:101:101::/var/lib/lightdm:/bin/false
ada:x:1000:1000::/run/ada:/bin/sh
END
write /etc/group <<<$'root:x:0:\ntty:x:5:\nmessagebus:x:100:\nlightdm:x:101:\nada:x:1000:'
write /etc/shadow <<<"ada:$(busybox mkpasswd -m sha256 sail):19000::::::"
write /etc/nsswitch.conf <<<$'passwd: files\ngroup: files\nshadow: files\nhosts: files'
write /etc/hosts <<<'127.0.0.1 localhost'
write /etc/default/keyboard <<<'XKBLAYOUT=us'
write /etc/machine-id <<<0123456789abcdef0123456789abcdef
for service in lightdm xdm other; do
    printf '%s required pam_unix.so\n' auth account session | write /etc/pam.d/$service
done
printf '%s required pam_permit.so\n' auth account session | write /etc/pam.d/lightdm-greeter
install -d -o ada -g ada /run/ada

# The user's session: a green screen with a shell on it, which ends when the shell does.
write /usr/local/bin/session <<'END'
#!/bin/sh
cd && xprop -root >root-properties
xsetroot -solid '#208040'
exec xterm -geometry 80x30+300+200 -bg '#ffffc0' -e sh -c 'touch shell-is-ready; exec sh'
END
chmod +x /usr/local/bin/session

# Checks the session that is starting, and logs out of it.
use_session_and_leave() {
    expect "$1: the session starts" test -e /run/ada/shell-is-ready
    expect "$1: its background shows" monitor_shows 10 100 208040
    expect "$1: and its terminal" monitor_shows 700 500 ffffc0
    type_line 'id -un >who'
    expect "$1: the keyboard types into the user's shell" grep -qx ada /run/ada/who
    host screendump "$1-session.ppm"
    rm /run/ada/{who,shell-is-ready}
    type_line exit
}

# stop PID DESCRIPTION
stop() {
    kill "$1"
    wait "$1" || true
    expect "$2: the display is free again" not test -e /tmp/.X11-unix/X0
}

# plug KIND NAME: makes a device, which `does` then drives until `unplug`.
plug() {
    exec {hand}> >(exec "$TOOLS/virtual_input" "$@")
}
does() {
    printf '%s\n' "$@" >&"$hand"
}
unplug() {
    exec {hand}>&-
}

# start_server FLAG...: with input_events listening. Without auto-repeat, a slow guest cannot turn one key into several.
start_server() {
    export DISPLAY=:0
    Xebec :0 vt7 -noreset -r "$@" 2>server.log &
    server=$!
    expect "the server starts" xset q
    "$TOOLS/input_events" >/run/events &
    seen=0
    expect "a client listens" got listening
}
stop_server() {
    cp /run/events "events-$SECONDS.txt"
    kill "$server"
    wait "$server" || fail "the server ended with status $?"
    unset DISPLAY
}

# got PATTERN: whether input_events has printed such a line, after the last that was found.
got() {
    local line
    line=$(tail -n +$((seen + 1)) /run/events | tee new-events.log | grep -n -E "^$1" | sed -n '1s/:.*//p')
    [[ $line ]] && seen=$((seen + line))
}

is_listed() {
    prints "$1" xinput list --name-only
}

# has_property DEVICE NAME VALUE
has_property() {
    prints "$2 \([0-9]+\):.$3"$'(\n|$)' xinput list-props "$1"
}
