#pragma once

#include "src/remote/encoding/deflater.hpp"
#include "src/remote/encoding/format.hpp"
#include "src/remote/encoding/palette.hpp"

namespace remote {

/// Writes rectangles in the ZRLE encoding (RFC 6143, 7.7.6).
class ZrleEncoder {
public:
    void write(os::ByteQueue& out, const Picture& picture, const render::Box& box, const PixelWriter& pixels,
               int compression);

private:
    void write_tile(const Picture& picture, const render::Box& tile, const PixelWriter& pixels);
    void write_palette_runs();

    Palette palette_;
    Deflater stream_;
    os::ByteQueue tiles_;
};

} // namespace remote
