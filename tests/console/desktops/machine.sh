# shellcheck shell=bash
# Does what the packages' own scripts would, and says how the parts use a desktop.
# shellcheck disable=SC2034 # checks.sh reads these.
patience=900 seconds_between_tries=3
trap 'journalctl -b --no-pager >journal.txt' EXIT

reachable_server >/dev/null
chmod 1777 /tmp
mkdir -m 1777 /tmp/.X11-unix /tmp/.ICE-unix
write /etc/nsswitch.conf <<<$'passwd: files\ngroup: files\nshadow: files\nhosts: files'
write /etc/hosts <<<'127.0.0.1 localhost'
write /etc/default/keyboard <<<'XKBLAYOUT=us'
write /etc/default/locale <<<'LANG=C.UTF-8'
write /etc/environment </dev/null
# add_user NAME ID HOME
add_user() {
    sed -i "/^$1:/d" /etc/passwd /etc/group
    echo "$1:x:$2:$2:$1:$3:/bin/sh" >>/etc/passwd
    echo "$1:x:$2:" >>/etc/group
    install -d -o "$1" -g "$1" "$3"
}
add_user Debian-gdm 301 /var/lib/gdm3
add_user sddm 302 /var/lib/sddm
add_user colord 303 /var/lib/colord
add_user ada 1000 /home/ada
echo "ada:$(busybox mkpasswd -m sha256 sail):19000::::::" >>/etc/shadow
# Plasma's lock screen checks the password as the user.
rm -f /usr/sbin/unix_chkpwd
install -m 4755 /extra/usr/sbin/unix_chkpwd /usr/sbin/unix_chkpwd
write /etc/pam.d/common-auth <<<'auth required pam_unix.so'
write /etc/pam.d/common-account <<<'account required pam_permit.so'
write /etc/pam.d/common-password <<<'password required pam_unix.so'
write /etc/pam.d/common-session-noninteractive <<<'session required pam_permit.so'
write /etc/pam.d/common-session <<<'session optional pam_systemd.so'
/usr/lib/x86_64-linux-gnu/gdk-pixbuf-2.0/gdk-pixbuf-query-loaders --update-cache
# The second monitor would otherwise get 5120x2160, which is slow under emulation.
write /etc/X11/xorg.conf <<'END'
Section "Monitor"
    Identifier "Virtual-2"
    Option "PreferredMode" "800x600"
EndSection
END
# Under emulation, the desktops would lock the screen before they have finished starting.
write /etc/dconf/profile/user <<<$'user-db:user\nfile-db:/etc/dconf/no-idling'
write /etc/dconf/no-idling.d/idle <<<$'[org/gnome/desktop/session]\nidle-delay=uint32 0'
dconf compile /etc/dconf/no-idling /etc/dconf/no-idling.d
write /etc/xdg/kscreenlockerrc <<<$'[Daemon]\nAutolock=false\nLockGrace=0'
systemctl start dbus systemd-logind systemd-user-sessions
expect "logind has a graphical seat" prints yes loginctl show-seat seat0 -p CanGraphical

# The server's own process, and not one of a greeter that has ended.
server_of() {
    pgrep -n -u "$1" -x 'Xebec|Xorg'
}

# Gives this shell's X clients the display of Ada's session, and as_ada the rest of its environment.
join_session() {
    mapfile -t session < <(systemctl --user -M ada@ show-environment | grep -E '^(DISPLAY|XAUTHORITY|XDG_|DBUS_)')
    declare -gx "$(printf '%s\n' "${session[@]}" | grep ^DISPLAY=)" "$(printf '%s\n' "${session[@]}" | grep ^XAUTHORITY=)"
}
as_ada() {
    setpriv --reuid=ada --regid=ada --clear-groups env -i HOME=/home/ada PATH="$PATH" LANG=C.UTF-8 "${session[@]}" "$@"
}

journal_has() {
    journalctl -b -q -g "$1" | grep -q .
}
# Whether the second monitor is on the left of the first.
monitors_are_swapped() {
    prints 'Virtual-1 connected[a-z ]* 1024x768\+800\+0 .*Virtual-2 connected[a-z ]* 800x600\+0\+0 ' xrandr --current
}

session_of_ada() {
    loginctl show-user ada -p Display --value
}

# Whether the monitor shows the window that check_desktop has opened. KWin's gamma ramp takes 1 off each channel.
monitor_shows_window() {
    dump_monitor
    area_has_color 0 0 800 600 'r >= 254 && g >= 127 && g <= 128 && b == 0'
}

# Lock screens drop the keys that come while they appear, so like a person this types again.
unlocks() {
    monitor_shows_window && return
    type_keys ctrl-a backspace
    type_line sail
    sleep 15
    monitor_shows_window
}

# check_desktop NAME: the second monitor is on the left.
check_desktop() {
    local own
    xlogo -geometry 200x200+1000+200 -bg '#ff8000' -fg '#ff8000' 2>xlogo.log &
    expect "$1: a window opens" xdotool search --onlyvisible --class xlogo windowmove 1000 200
    expect "$1: on the first monitor" monitor_shows_window
    cp monitor.ppm "$1.ppm"
    xdotool search --onlyvisible --class xlogo windowmove 200 200
    MONITOR=2 expect "$1: and moves left, to the second" monitor_shows_window

    own=$(loginctl show-session "$(session_of_ada)" -p VTNr --value)
    host sendkey ctrl-alt-f6
    expect "$1: Ctrl+Alt+F6 leaves the desktop" vt_is 6
    MONITOR=2 expect "$1: for a text console" not monitor_shows_window
    chvt "$own"
    MONITOR=2 expect "$1: the desktop comes back" monitor_shows_window
    check "$1: with its layout" monitors_are_swapped

    loginctl lock-session "$(session_of_ada)"
    MONITOR=2 expect "$1: the lock screen hides the window" not monitor_shows_window
    MONITOR=2 expect "$1: the password brings it back" unlocks
}

# log_out MANAGER
log_out() {
    systemctl stop "$1"
    loginctl terminate-user ada || true
    expect "the session ends" not pgrep -u ada
    set_connector 2 off
}
