# shellcheck shell=bash
# A server that starts in a session which is not in front yet.

systemd-run --unit=background -p User=ada -p PAMName=login -p TTYPath=/dev/tty5 -p StandardInput=tty \
    -p StandardError=journal -E XDG_SEAT=seat0 -E XDG_VTNR=5 /usr/local/bin/Xebec :1 vt5 -ac -noreset
expect "logind brings the session to the front" vt_is 5
expect "the server starts" xset q
paint 204060 "and shows its screen"
check "as a user other than root" server_of ada
systemctl stop background
loginctl terminate-user ada
expect "the session ends" not pgrep -u ada
