"""Time and memory from exec to the first connection and to the first keymap, and CPU use when idle."""

import socket
import struct
import sys
import time
from statistics import median

from servers import running

GET_KEYBOARD_MAPPING = 101


def measure(program):
    begin = time.perf_counter()
    with running(program) as server, socket.socket(socket.AF_UNIX) as client:
        client.connect(f"/tmp/.X11-unix/X{server.number}")
        client.sendall(struct.pack("<cxHHHHxx", b"l", 11, 0, 0, 0))
        accepted, length = struct.unpack("<B5xH", client.recv(8, socket.MSG_WAITALL))
        if accepted != 1:
            sys.exit(f"{program} refused the connection")
        connected = time.perf_counter() - begin
        resident = server.resident_mib()
        begin = time.perf_counter()
        client.recv(4 * length, socket.MSG_WAITALL)
        client.sendall(struct.pack("<BxHBBxx", GET_KEYBOARD_MAPPING, 2, 8, 248))
        client.recv(32, socket.MSG_WAITALL)
        return connected * 1000, resident, (connected + time.perf_counter() - begin) * 1000, server.resident_mib()


def idle_microseconds(program):
    with running(program) as server:
        time.sleep(0.5)
        before = server.cpu_seconds()
        time.sleep(2)
        return (server.cpu_seconds() - before) * 1e6 / 2


def report(options):
    print(f"\n{'start-up':22}{'Xebec':>14}{'Xvfb':>14}{'ratio':>8}")
    runs = [(measure(options.server), measure("Xvfb")) for _ in range(45)]
    for column, name in enumerate(["ms to connect", "resident MiB then", "ms to a keymap", "resident MiB then"]):
        ours, theirs = (median(run[side][column] for run in runs) for side in (0, 1))
        print(f"  {name:20}{ours:14.1f}{theirs:14.1f}{theirs / ours:8.2f}")
    print(f"  {'idle CPU, µs a second':20}{idle_microseconds(options.server):13.0f}{idle_microseconds('Xvfb'):14.0f}")
