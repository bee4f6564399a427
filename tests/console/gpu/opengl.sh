# shellcheck shell=bash
# OpenGL programs in windows, with a terminal over one.

monitor_shows_horse() {
    monitor_shows 2 2 000000 && area_has_color 100 60 120 120 'r == g && g == b && r > 100'
}

start_server vt7 -verbose
check "the server draws with the GPU" grep -q 'drawing with OpenGL ES on /dev/dri/renderD128: virgl' server.log
paint 204060 "software drawing reaches the monitor"
check "OpenGL programs render with the GPU" prints 'OpenGL renderer string: virgl' glxinfo -B

show_gears_under_terminal
cp monitor.ppm opengl.ppm
xrandr --output Virtual-1 --reflect xy
expect "the GPU turns the monitor's picture" monitor_shows_terminal $((1024 - 312)) $((768 - 122))
xrandr --output Virtual-1 --reflect normal
end "${gears:?}" "${terminal:?}"
expect "what they leave is painted" monitor_shows 150 150 204060

es2gears_x11 >es2gears.log 2>&1 &
expect "es2gears is on the monitor" monitor_shows_gears 0 0 300 300
end $!
glmark2 --size 320x240 --run-forever -b build >glmark2.log 2>&1 &
expect "glmark2's grey horse is on the monitor" monitor_shows_horse
cp monitor.ppm glmark2.ppm
end $!
stop_server_without_readback

start_server vt7
check "a program that reads its own frames keeps its colours" prints ff8000 "$TOOLS/blurring_client"
stop_server
