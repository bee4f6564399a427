#pragma once

#include "render/region/geometry.hpp"

#include <cstddef>
#include <cstdint>
#include <memory>

namespace render {

using Pixel = std::uint32_t;

/// 1 for depth 1, else the smallest of 8, 16 and 32 that holds the depth.
constexpr int bits_per_pixel(int depth)
{
    if (depth == 1)
        return 1;
    return depth <= 8 ? 8 : depth <= 16 ? 16 : 32;
}

/// The bits of a pixel that a depth uses. The others are spare: they are stored and drawn like the rest, and GetImage
/// returns them, but they have no part in the colour.
constexpr Pixel depth_mask(int depth)
{
    return ~Pixel{0} >> (32 - depth);
}

/// Rows are padded to 32 bits, in memory as in the protocol's images.
constexpr std::size_t padded_stride(int width, int depth)
{
    return (static_cast<std::size_t>(width) * bits_per_pixel(depth) + 31) / 32 * 4;
}

/// Pixels that someone else owns, to be read. At depth 1, the leftmost pixel of a byte is its lowest bit.
/// Rows start on 4-byte boundaries.
struct ImageView {
    const std::uint8_t* data = nullptr;
    std::size_t stride = 0;
    Size size;
    int depth = 0;

    Box bounds() const { return Box::at({}, size); }
    const std::uint8_t* row(int y) const { return data + y * stride; }
    Pixel at(Point point) const;
};

/// A glyph, and where its corner goes.
struct PlacedBitmap {
    const ImageView* bitmap;
    int x;
    int y;
};

/// Pixels to draw on, laid out as in ImageView.
class Surface {
public:
    /// All pixels start as zero. Throws std::bad_alloc.
    Surface(Size size, int depth);
    /// Draws on memory that `memory` keeps alive, or that outlives the surface.
    Surface(Size size, int depth, std::size_t stride, std::shared_ptr<std::uint8_t> memory);
    /// For much drawing: rows start on cache lines, and an odd number of them apart, so that the pixels of a column do
    /// not compete for the same few places in the cache.
    static Surface spread(Size size, int depth);
    Surface(Surface&&) = default;
    Surface& operator=(Surface&&) = default;

    Size size() const { return size_; }
    Box bounds() const { return Box::at({}, size_); }
    int depth() const { return depth_; }
    std::size_t stride() const { return stride_; }
    std::size_t byte_count() const { return stride_ * size_.height; }
    std::uint8_t* row(int y) { return memory_.get() + y * stride_; }

    ImageView view() const { return {memory_.get(), stride_, size_, depth_}; }

private:
    Size size_;
    int depth_;
    std::size_t stride_;
    std::shared_ptr<std::uint8_t> memory_;
};

} // namespace render
