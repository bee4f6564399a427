# shellcheck shell=bash
# xdm: with a server of its own, which it resets between sessions, and then through XDMCP on loopback.

write /run/xdm/resources <<'END'
xlogin*background: #c08020
xlogin*x: 100
xlogin*y: 100
xlogin*width: 800
xlogin*height: 400
END
write /run/xdm/access <<<$'localhost\nLISTEN 127.0.0.1'
write /run/xdm/config <<'END'
DisplayManager.authDir: /run/xdm
DisplayManager.pidFile: /run/xdm/pid
DisplayManager.accessFile: /run/xdm/access
DisplayManager*resources: /run/xdm/resources
DisplayManager*session: /usr/local/bin/session
DisplayManager*authName: MIT-MAGIC-COOKIE-1
END

xdm_asks() {
    monitor_shows 150 470 c08020
}
log_in_to_xdm() {
    expect "$1: the login window shows" xdm_asks
    host screendump "$1-login.ppm"
    type_line ada
    type_line sail
    use_session_and_leave "$1"
    expect "$1: after logging out, the login window is back" xdm_asks
}

xdm -nodaemon -config /run/xdm/config -error /out/xdm.log -udpPort 0 \
    -server ':0 local /usr/local/bin/Xebec :0 vt7 -nolisten tcp -r' &
manager=$!
expect "xdm starts a server" test -s /tmp/.X0-lock
first_server=$(</tmp/.X0-lock)
log_in_to_xdm xdm
check "on the same server, reset" test "$(</tmp/.X0-lock)" = "$first_server"
stop $manager xdm

xdm -nodaemon -config /run/xdm/config -error /out/xdmcp-manager.log -server /dev/null &
manager=$!
Xebec :0 vt7 -r -query 127.0.0.1 2>xdmcp.log &
server=$!
log_in_to_xdm xdmcp
expect "in a second session" test "$(grep -c 'has started a session' xdmcp.log)" = 2
stop $server xdmcp
kill $manager
