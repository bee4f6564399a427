# shellcheck shell=bash
# What real GPUs have and virgl lacks, as card_quirks.cpp imitates it.

start_with_quirks modifiers async-flips vblank
check "a copied frame is complete at the vblank that shows it" "$TOOLS/gpu_client" timing
check "a window that covers the monitor is offered the plane's modifiers" "$TOOLS/gpu_client" modifiers
rm /run/quirks/modifiers
check "a client that asks gets flips between vblanks" "$TOOLS/gpu_client" tear
check "which the card is asked for" grep -q 'async flip' /run/quirks/calls
stop_server
