#!/busybox sh
# shellcheck shell=dash
# The guest's first process: makes a root from the host's files, with a scratch layer on top.
/busybox mkdir -p /bin /lower /extra /scratch /new
/busybox --install -s /bin
for module in /modules/*.ko; do insmod "$module"; done
share=trans=virtio,version=9p2000.L,msize=524288
mount -t 9p -o $share,ro,cache=loose root /lower
mount -t 9p -o $share,ro,cache=loose extra /extra
mount -t tmpfs tmpfs /scratch
mkdir /scratch/upper /scratch/work
# A whole system of packages must not be mixed up with this machine's settings, so it goes on top.
layers=/lower:/extra
[ ! -e /guest/guest-has-systemd ] || layers=/extra:/lower
mount -t overlay -o lowerdir=$layers,upperdir=/scratch/upper,workdir=/scratch/work overlay /new
mkdir -p /new/out /new/extra /new/lib/modules
mount --bind /extra /new/extra
mount -t 9p -o $share out /new/out
rm -rf /new/tmp/.X11-unix /new/tmp/.ICE-unix /new/tmp/.X*-lock
# This machine's own settings for X are not the guest's.
rm -rf /new/etc/X11/xorg.conf /new/etc/X11/xorg.conf.d /new/etc/xorg.conf /new/usr/share/X11/xorg.conf.d
cp -r /guest/. /new/
exec switch_root /new /guest-start
