# shellcheck shell=bash
# A headless server with a GPU, run by a user who has no seat and may open only the render node.

chmod 666 /dev/dri/renderD128
mkdir -m 777 /run/headless
as_nobody() {
    HOME=/run/headless setpriv --reuid nobody --regid nogroup --clear-groups "$@"
}
cp "$XEBEC" /run/headless/Xebec
cp "$TOOLS/gpu_client" /run/headless
check "a headless screen shares buffers" as_nobody /run/headless/Xebec -glamor -screen 0 320x240x24 \
    -screenshot /run/headless/screen.png -- /run/headless/gpu_client frame
pngtopnm /run/headless/screen.png >monitor.ppm
check "and its screenshot shows the GPU's frame" area_has_color 0 0 64 64 'r == 0 && g == 192 && b == 128'
check "a card's primary node is refused" fails_with 'not a render node' \
    "$XEBEC" -backend headless -renderer gles -rendernode /dev/dri/card0 -- true

start_server vt7 -renderer software
check "in software, buffers that the CPU cannot read are not shared" not prints DRI3 xdpyinfo
paint 204060 "and the monitor works"
stop_server
