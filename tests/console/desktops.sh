#!/bin/bash
# GDM logs in to GNOME and SDDM to Plasma, with systemd and logind. PARTS="plasma" runs only that.
# guest packages: dbus dbus-user-session gdm3 gnome-control-center gnome-session kscreen kwin-x11 libgl1-mesa-dri libpam-systemd plasma-desktop sddm sddm-theme-maui systemd
here=$(dirname "$0")
# shellcheck source=tests/console/checks.sh
. "$here/checks.sh"
# shellcheck source=tests/console/server.sh
. "$here/server.sh"
# shellcheck source=tests/console/desktops/machine.sh
. "$here/desktops/machine.sh"

for part in ${PARTS:-inactive_session gnome plasma}; do
    echo "== $part, at $SECONDS s"
    # shellcheck source=/dev/null
    . "$here/desktops/$part.sh"
done
finish
