"""A VNC viewer for benchmarks. It asks for what TigerVNC's viewer does by default, and reads it without decoding it.

A real viewer would take as much CPU as the server, and on a small machine it would set the pace for all.
"""

import select
import struct

COPY_RECT, TIGHT, LAST_RECT, CURSOR = 1, 7, -224, -239
QUALITY_8, COMPRESSION_2 = -32 + 8, -256 + 2


class Viewer:
    def __init__(self, connection):
        self.socket = connection
        self.socket.settimeout(30)
        self.buffer = bytearray()
        self.received = 0
        self.socket.sendall(self.read(12))
        self.read(self.read(1)[0])
        self.socket.sendall(b"\1")
        self.read(4)
        self.socket.sendall(b"\1")
        self.size = self.unpack("HH16x")
        self.read(*self.unpack("I"))
        self.send("4xBBBBHHHBBB3x", 32, 24, 0, 1, 255, 255, 255, 16, 8, 0)
        encodings = [TIGHT, COPY_RECT, CURSOR, LAST_RECT, QUALITY_8, COMPRESSION_2]
        self.send(f"BxH{len(encodings)}i", 2, len(encodings), *encodings)
        self.send("BB4H", 3, 0, 0, 0, *self.size)

    def send(self, layout, *values):
        self.socket.sendall(struct.pack(f">{layout}", *values))

    def key(self, keysym):
        self.send("BB2xIBB2xI", 4, 1, keysym, 4, 0, keysym)

    def pointer(self, x, y, buttons=0):
        self.send("BBHH", 5, buttons, x, y)

    def read(self, count):
        while len(self.buffer) < count:
            if not (piece := self.socket.recv(1 << 20)):
                raise EOFError("the server has closed the connection")
            self.buffer += piece
        data = bytes(self.buffer[:count])
        del self.buffer[:count]
        self.received += count
        return data

    def unpack(self, layout):
        return struct.unpack(f">{layout}", self.read(struct.calcsize(f">{layout}")))

    def read_update(self, seconds):
        """Returns the boxes of the next update's pixels, or None if no update starts in time."""
        if not self.buffer and not select.select([self.socket], [], [], max(seconds, 0))[0]:
            return None
        kind = self.read(1)[0]
        if kind == 3:
            self.read(*self.unpack("3xI"))
        if kind != 0:
            return []
        # Like a real viewer, it asks for the next update before it reads this one.
        self.send("BB4H", 3, 1, 0, 0, *self.size)
        boxes = []
        for _ in range(*self.unpack("xH")):
            *box, encoding = self.unpack("4Hi")
            if encoding == LAST_RECT:
                break
            self.skip_rectangle(*box[2:], encoding)
            if encoding >= 0:
                boxes.append(box)
        return boxes

    def skip_rectangle(self, width, height, encoding):
        if encoding == TIGHT:
            self.skip_tight(width, height)
        else:
            self.read({0: 4 * width * height, COPY_RECT: 4, CURSOR: (4 * width + (width + 7) // 8) * height}[encoding])

    def skip_tight(self, width, height):
        fill, jpeg, has_filter, palette = 8, 9, 4, 1
        control = self.read(1)[0] >> 4
        size = 3 if control == fill else 3 * width * height
        if control < fill and control & has_filter and self.read(1)[0] == palette:
            colors = self.read(1)[0] + 1
            self.read(3 * colors)
            size = (width + 7) // 8 * height if colors == 2 else width * height
        if control == jpeg or size >= 12:
            size = 0
            for shift in (0, 7, 14):
                byte = self.read(1)[0]
                size |= (byte if shift == 14 else byte & 0x7f) << shift
                if byte < 0x80:
                    break
        self.read(size)
