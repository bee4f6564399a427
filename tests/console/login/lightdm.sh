# shellcheck shell=bash
# LightDM with its GTK greeter.

rm -rf /etc/lightdm /usr/share/lightdm /usr/share/xsessions /var/lib/lightdm
write /etc/lightdm/lightdm.conf <<'END'
[LightDM]
log-directory=/out
[Seat:*]
xserver-command=/usr/local/bin/Xebec -r
greeter-session=lightdm-gtk-greeter
greeter-hide-users=true
user-session=test
session-wrapper=env
END
write /etc/lightdm/lightdm-gtk-greeter.conf <<<$'[greeter]\nbackground=#304878\nindicators=~host\ntransition-duration=0'
write /usr/share/xsessions/test.desktop <<<$'[Desktop Entry]\nName=Test\nExec=/usr/local/bin/session'
write /etc/environment </dev/null
install -d -o lightdm -g lightdm /var/lib/lightdm /var/lib/lightdm/data

write /run/bus.conf <<'END'
<busconfig>
  <listen>unix:path=/run/dbus/system_bus_socket</listen>
  <policy context="default">
    <allow user="*"/><allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/>
  </policy>
</busconfig>
END
mkdir -p /run/dbus
dbus-daemon --config-file=/run/bus.conf --fork

# Whether PAM has asked this many questions, and the greeter has dealt with them: each one clears what was typed.
greeter_has_asked() {
    (($(grep -c 'Prompt greeter with' lightdm.log) >= $1)) &&
        grep -q poll "/proc/$(busybox pidof lightdm-gtk-greeter)/wchan"
}
greeter_shows() {
    monitor_shows 10 100 304878 && not monitor_shows 512 384 304878
}

lightdm 2>lightdm-errors.log &
manager=$!
expect "LightDM hears that the server is ready" grep -q 'Got signal from X server :0' lightdm.log
expect "its greeter shows" greeter_shows
expect "and asks for a name" greeter_has_asked 1
host screendump lightdm-greeter.ppm
type_line ada
expect "and for a password" greeter_has_asked 2
type_line sail
use_session_and_leave lightdm
expect "the server named its seat" grep -q 'Xorg_Seat(STRING) = "seat0"' /run/ada/root-properties
expect "after logging out, the greeter is back" greeter_shows
stop $manager lightdm
