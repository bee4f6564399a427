#pragma once

#include "dix/screen/display.hpp"
#include "src/remote/encoding/format.hpp"

namespace remote {

/// Returns whether viewers can be sent the cursor. A larger one is painted into their picture instead.
bool is_sendable(const dix::CursorImage& cursor);

/// Writes the rectangle that gives a viewer its cursor, in one of the three cursor encodings. Null hides the cursor.
void write_cursor_shape(os::ByteQueue& out, const dix::CursorImage* cursor, Encoding encoding,
                        const PixelFormat& format);

} // namespace remote
