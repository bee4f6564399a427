#pragma once

#include "os/handle.hpp"
#include "render/software/raster/blend.hpp"

#include <pixman.h>

namespace render {

using PixmanImage = os::Handle<pixman_image_t, pixman_image_unref>;

inline constexpr pixman_color_t opaque_white{0xffff, 0xffff, 0xffff, 0xffff};

/// What the bits of a pixel mean.
struct PixelFormat {
    pixman_format_code_t code;
    /// For indexed formats only.
    const pixman_indexed_t* palette = nullptr;

    int alpha_bits() const { return PIXMAN_FORMAT_A(code); }
    bool has_color() const { return PIXMAN_FORMAT_TYPE(code) != PIXMAN_TYPE_A; }
};

/// Takes the result of one of pixman's constructors. Throws std::bad_alloc if that failed.
PixmanImage adopt(pixman_image_t* image);

/// An image that borrows the pixels.
PixmanImage wrap(const ImageView& pixels, const PixelFormat& format);

/// An image with pixels of its own, all zero.
PixmanImage blank_image(Size size, const PixelFormat& format);

/// An image of this size, with a copy of `pixels` at `corner` and zeros elsewhere.
PixmanImage copy_to_image(const ImageView& pixels, Point corner, Size size, const PixelFormat& format);

/// The pixels of an image that has some.
ImageView view_of(pixman_image_t& image);
/// The same, to draw on.
inline raster::Target target_in(const ImageView& pixels)
{
    return {const_cast<std::uint8_t*>(pixels.data), static_cast<std::ptrdiff_t>(pixels.stride), 0, pixels.size,
            bits_per_pixel(pixels.depth)};
}
inline raster::Target target_in(pixman_image_t& image)
{
    return target_in(view_of(image));
}

/// As ARGB, with 8 bits for each.
inline Pixel pixel_of(const pixman_color_t& color)
{
    return Pixel{color.alpha} >> 8 << 24 | Pixel{color.red} >> 8 << 16 | (color.green & 0xff00) | color.blue >> 8;
}

/// A view on a box within the pixels. At depth 1, the box must start at the left edge.
ImageView part_of(const ImageView& pixels, const Box& box);

} // namespace render
