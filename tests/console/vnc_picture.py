"""Reads one picture from QEMU's VNC server, over a Unix socket and without authentication (RFC 6143)."""

import socket
import struct

RAW = 0
DESKTOP_SIZE = -223


def vnc_picture(path):
    """Returns the picture as a PPM file."""
    with socket.socket(socket.AF_UNIX) as connection:
        connection.connect(str(path))
        stream = connection.makefile("rb")

        def receive(layout):
            return struct.unpack(layout, stream.read(struct.calcsize(layout)))

        receive("12s")
        connection.sendall(b"RFB 003.003\n")
        receive(">I")
        connection.sendall(b"\1")
        width, height, _, name_length = receive(">HH16sI")
        stream.read(name_length)
        # The server rounds the width up to a multiple of 16, except in a DesktopSize rectangle.
        connection.sendall(struct.pack(">BxHii", 2, 2, RAW, DESKTOP_SIZE))
        connection.sendall(struct.pack(">B?4H", 3, False, 0, 0, width, height))
        rectangles = []
        while not rectangles:
            for _ in range(receive(">xxH")[0]):
                x, y, columns, rows, encoding = receive(">4Hi")
                if encoding == DESKTOP_SIZE:
                    width, height = columns, rows
                else:
                    rectangles += [(x, y + row, stream.read(4 * columns)) for row in range(rows)]

    picture = bytearray(3 * width * height)
    for x, y, pixels in rectangles:
        count = min(len(pixels) // 4, width - x) if y < height else 0
        start = 3 * (y * width + x)
        for channel in range(3):
            picture[start + channel:start + 3 * count:3] = pixels[2 - channel:4 * count:4]
    return b"P6\n%d %d\n255\n" % (width, height) + picture
