#pragma once

#include "render/region/geometry.hpp"

#include <cstddef>
#include <cstdint>
#include <span>

namespace render {

using Pixel = std::uint32_t;

/// Returns 1 for depth 1, and else the smallest of 8, 16 and 32 that holds the depth.
constexpr int bits_per_pixel(int depth)
{
    if (depth == 1)
        return 1;
    return depth <= 8 ? 8 : depth <= 16 ? 16 : 32;
}

/// Returns the bits of a pixel that a depth uses. The others are spare: they are stored and drawn like the rest, and
/// GetImage returns them, but they have no part in the colour.
constexpr Pixel depth_mask(int depth)
{
    return ~Pixel{0} >> (32 - depth);
}

/// Returns the bytes of a row that is padded to 32 bits, as the rows of the protocol's images are.
constexpr std::size_t padded_stride(int width, int depth)
{
    return (static_cast<std::size_t>(width) * bits_per_pixel(depth) + 31) / 32 * 4;
}

/// Borrows pixels for reading. At depth 1, the leftmost pixel of a byte is its lowest bit. Rows start on 4-byte
/// boundaries. Outside render/, it only describes bytes that are in no buffer: a request's image or a font's glyph.
struct ImageView {
    const std::uint8_t* data = nullptr;
    std::size_t stride = 0;
    Size size;
    int depth = 0;

    /// Describes an image in the protocol's Z format. `bytes` must be long enough for it.
    static ImageView of(std::span<const std::uint8_t> bytes, Size size, int depth)
    {
        return {bytes.data(), padded_stride(size.width, depth), size, depth};
    }

    Box bounds() const { return Box::at({}, size); }
    const std::uint8_t* row(int y) const { return data + y * stride; }
    /// Returns a pixel without its spare bits.
    Pixel at(Point point) const
    {
        const std::uint8_t* pixels = row(point.y);
        switch (bits_per_pixel(depth)) {
        case 1: return pixels[point.x / 8] >> (point.x % 8) & 1;
        case 8: return pixels[point.x] & depth_mask(depth);
        case 16: return reinterpret_cast<const std::uint16_t*>(pixels)[point.x] & depth_mask(depth);
        default: return reinterpret_cast<const std::uint32_t*>(pixels)[point.x] & depth_mask(depth);
        }
    }
};

/// Holds a glyph's bitmap, and where its top left corner goes.
struct PlacedBitmap {
    const ImageView* bitmap;
    int x;
    int y;
};

} // namespace render
