# shellcheck shell=bash
# SDDM and Plasma.

write /etc/sddm.conf <<'END'
[X11]
ServerPath=/usr/local/bin/Xebec
[Theme]
Current=maui
END
printf '%s\n' '[Last]' User=ada Session=/usr/share/xsessions/plasma.desktop >/var/lib/sddm/state.conf
write /etc/X11/default-display-manager <<<'/usr/bin/sddm'
# Under emulation this agent misses its deadline to start, and is started again without end.
mkdir -p /etc/systemd/user
ln -sf /dev/null /etc/systemd/user/plasma-polkit-agent.service
systemctl start sddm
expect "SDDM shows its greeter" journal_has 'Message received from daemon: HostName'
# The greeter drops the keys that come before its window has the focus.
logs_in() {
    pgrep -u ada -x startplasma-x11 && return
    type_keys ctrl-a backspace
    type_line sail
    sleep 15
    false
}
expect "the user logs in" logs_in
expect "Plasma starts" systemctl --user -M ada@ is-active plasma-workspace.target
join_session
expect "with its panel" xdotool search --onlyvisible --class plasmashell
expect "and has finished" not pgrep ksplashqml

set_connector 2 on
expect "a second monitor is lit" screen_size_is 1824 768
# While Plasma is busy with the new monitor, the tool's D-Bus call can time out, and it then never exits.
arranges_monitors() {
    as_ada timeout 90 kscreen-doctor output.Virtual-2.position.0,0 output.Virtual-1.position.800,0 >kscreen.log 2>&1
    monitors_are_swapped
}
expect "kscreen-doctor arranges the two" arranges_monitors

check_desktop Plasma
log_out sddm
