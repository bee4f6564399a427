#pragma once

#include "src/remote/encoding/deflater.hpp"
#include "src/remote/encoding/format.hpp"
#include "src/remote/encoding/jpeg.hpp"
#include "src/remote/encoding/palette.hpp"

namespace remote {

/// Writes rectangles in the Tight encoding: as one colour, with a palette, as JPEG, or as plain pixels.
class TightEncoder {
public:
    /// Writes the data of a box that is at most 2048 pixels wide. `quality` allows JPEG. Returns whether it used that.
    bool write(os::ByteQueue& out, const Picture& picture, const render::Box& box, const PixelWriter& pixels,
               std::optional<int> quality, int compression);

private:
    void write_compressed(os::ByteQueue& out, Bytes data, int stream, int compression);

    Palette palette_;
    /// Each kind of data has a stream of its own, in which it finds more repeats.
    std::array<Deflater, 3> streams_;
    JpegCompressor jpeg_;
    os::ByteQueue scratch_;
};

} // namespace remote
