# shellcheck shell=bash
# A second card, which has no GPU, shows what the first draws.

plug_second_card
start_server vt7
xsetroot -solid '#204060'
check "the screen spans both cards" screen_size_is 1824 768
check "and is drawn by the GPU" grep -q 'drawing with OpenGL ES' server.log
glxgears -geometry 300x300+1100+0 >glxgears.log 2>&1 &
MONITOR=card2 expect "glxgears is on the second card's monitor" monitor_shows_gears 76 0 300 300
xdotool search --name glxgears windowmove 0 0
expect "and then on the first's" monitor_shows_gears 0 0 300 300
MONITOR=card2 expect "which it has left" monitor_shows 200 150 204060
unplug_second_card
expect "the second card goes" screen_size_is 1024 768
expect "and the gears turn on" monitor_shows_gears 0 0 300 300
end $!
stop_server
