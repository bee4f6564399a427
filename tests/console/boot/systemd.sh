#!/bin/sh
# Starts the guest with systemd, which runs the script as a service and then powers off.
export PATH=/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin
# shellcheck source=/dev/null
. /guest-settings
ln -sfn "$KERNEL_MODULES" /lib/modules/
# This machine's own services, disks and users are not the guest's, and neither is the container that it may be.
rm -rf /etc/systemd /etc/fstab /etc/crypttab /etc/modules /etc/modules-load.d /etc/init.d /etc/rc?.d /.dockerenv
rm -f /etc/passwd /etc/group /etc/shadow /etc/gshadow /etc/machine-id /etc/hostname
echo root:x:0:0::/run/home:/bin/sh >/etc/passwd
echo root:x:0: >/etc/group
echo 0123456789abcdef0123456789abcdef >/etc/machine-id
echo localhost >/etc/hostname
systemd-sysusers 2>/dev/null
units=/etc/systemd/system
mkdir -p $units /etc/systemd/user
# Everything is slow under emulation.
printf '%s\n' '[Manager]' DefaultTimeoutStartSec=900 ShowStatus=no | tee /etc/systemd/user.conf >/etc/systemd/system.conf
# These would go through all of this machine's files.
for unit in systemd-tmpfiles-setup ldconfig systemd-hwdb-update systemd-journal-catalog-update systemd-update-done; do
    ln -s /dev/null $units/$unit.service
done
cat >$units/default.target <<'END'
[Unit]
Wants=guest-script.service
END
cat >$units/guest-script.service <<'END'
[Unit]
Wants=systemd-udev-settle.service
After=systemd-udev-settle.service
[Service]
ExecStart=/guest-run
StandardOutput=tty
TTYPath=/dev/ttyS0
END
exec /lib/systemd/systemd
