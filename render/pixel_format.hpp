#pragma once

#include "render/buffer/image_view.hpp"

#include <array>

#include <pixman.h>

namespace render {

/// Names the channels of a pixel from its highest bit down, each with its number of bits. Bits called x are unused.
enum class Layout : std::uint32_t {
    a1 = PIXMAN_a1,
    x4a4 = PIXMAN_x4a4,
    a8 = PIXMAN_a8,
    b2g3r3 = PIXMAN_b2g3r3,
    r5g6b5 = PIXMAN_r5g6b5,
    b5g6r5 = PIXMAN_b5g6r5,
    x1r5g5b5 = PIXMAN_x1r5g5b5,
    x1b5g5r5 = PIXMAN_x1b5g5r5,
    a1r5g5b5 = PIXMAN_a1r5g5b5,
    a1b5g5r5 = PIXMAN_a1b5g5r5,
    x4r4g4b4 = PIXMAN_x4r4g4b4,
    x4b4g4r4 = PIXMAN_x4b4g4r4,
    a4r4g4b4 = PIXMAN_a4r4g4b4,
    a4b4g4r4 = PIXMAN_a4b4g4r4,
    a8r8g8b8 = PIXMAN_a8r8g8b8,
    x8r8g8b8 = PIXMAN_x8r8g8b8,
    b8g8r8a8 = PIXMAN_b8g8r8a8,
    b8g8r8x8 = PIXMAN_b8g8r8x8,
    a8b8g8r8 = PIXMAN_a8b8g8r8,
    x8b8g8r8 = PIXMAN_x8b8g8r8,
    a2r10g10b10 = PIXMAN_a2r10g10b10,
    x2r10g10b10 = PIXMAN_x2r10g10b10,
    a2b10g10r10 = PIXMAN_a2b10g10r10,
    x2b10g10r10 = PIXMAN_x2b10g10r10,
    color_index = PIXMAN_c8,
    gray_index = PIXMAN_g8,
};

/// Holds the tables of an indexed format.
struct Palette {
    /// Gives the ARGB colour of each pixel value.
    std::array<Pixel, 256> colors{};
    /// Gives the pixel value nearest to a colour, by five bits of each channel or by 15 bits of brightness.
    std::array<std::uint8_t, 1 << 15> nearest{};
};

/// Says what the bits of a pixel mean.
struct PixelFormat {
    struct Channel {
        int shift = 0;
        int bits = 0;
    };
    struct Channels {
        Channel red;
        Channel green;
        Channel blue;
        Channel alpha;
    };

    Layout layout = Layout::a8r8g8b8;
    /// Only an indexed format has a palette.
    const Palette* palette = nullptr;

    /// Returns the usual TrueColor format of depth 15, 16, 24, 30, or 32 with alpha.
    static PixelFormat of_depth(int depth);

    Channels channels() const;
    int alpha_bits() const { return PIXMAN_FORMAT_A(static_cast<std::uint32_t>(layout)); }
    bool has_color() const { return PIXMAN_FORMAT_TYPE(static_cast<std::uint32_t>(layout)) != PIXMAN_TYPE_A; }
};

} // namespace render
