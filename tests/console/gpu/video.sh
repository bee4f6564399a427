# shellcheck shell=bash
# mpv plays a picture whose left half is red and whose right half is blue.

monitor_shows_video() {
    dump_monitor
    area_has_color 10 10 140 220 'r > 230 && g < 30 && b < 30' && area_has_color 170 10 140 220 'b > 230 && r < 30 && g < 30'
}

start_server vt7 -verbose
start_terminal 40x10+400+20
for output in xv gpu; do
    mpv --no-config --vo=$output --gpu-context=x11egl --gpu-dumb-mode=yes --geometry=320x240+0+0 --load-scripts=no \
        --osc=no --ytdl=no --load-stats-overlay=no --load-osd-console=no --no-audio \
        'av://lavfi:color=red:size=80x120:rate=10,pad=160:120:color=blue,format=yuv420p' >mpv.log 2>&1 &
    expect "mpv --vo=$output is on the monitor" monitor_shows_video
    expect "with a terminal beside it" monitor_shows_terminal 402 22
    cp monitor.ppm "$output.ppm"
    end $!
    expect "and then gone" monitor_shows 50 50 000000
done
end "${terminal:?}"
stop_server_without_readback
