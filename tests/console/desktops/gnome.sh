# shellcheck shell=bash
# GDM and GNOME.

ln -sf /usr/local/bin/Xebec /usr/bin/Xorg
write /etc/gdm3/daemon.conf <<<$'[daemon]\nWaylandEnable=false'
write /etc/X11/default-display-manager <<<'/usr/sbin/gdm3'
ln -sf gnome-session /usr/bin/x-session-manager
systemctl start gdm
expect "GDM starts the server for its greeter" server_of Debian-gdm
expect "the greeter lists the user" monitor_shows 600 360 3584e4
type_keys ret
asks_for_password() {
    not monitor_shows 600 360 3584e4 && area_has_color 380 410 270 50 'b > 150 && r < 100'
}
expect "and asks for her password" asks_for_password
type_line sail
expect "GDM starts the server as her" server_of ada
expect "GNOME starts" journal_has 'GNOME Shell started'
join_session
# This leaves the overview.
type_keys esc

set_connector 2 on
expect "a second monitor is lit" screen_size_is 1824 768
as_ada gnome-control-center display 2>settings.log &
settings=$!
expect "Settings shows both" monitor_shows 620 237 000000
# Dragging is the only way to arrange them. Like a person, this tries again if the window was not ready.
offers_to_apply() {
    monitor_shows 940 55 3584e4 && return
    xdotool mousemove 712 262 sleep 1 mousedown 1 sleep 1 mousemove 650 262 sleep 1 mousemove 530 262 sleep 1 mouseup 1 sleep 5
    false
}
expect "the second is dragged to the left" offers_to_apply
xdotool mousemove 985 55 click 1
expect "Apply arranges them" monitors_are_swapped
keeps_changes() {
    type_keys ret
    test -e /home/ada/.config/monitors.xml
}
expect "and GNOME keeps that" keeps_changes
pkill -P "$settings"

check_desktop GNOME
log_out gdm
