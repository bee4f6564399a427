#!/bin/sh
# Passes a command to QEMU's monitor.
exec <>/dev/ttyS1
echo "$*" >&0
read -r answer
[ "$answer" = ok ] || {
    echo "host: $answer" >&2
    exit 1
}
