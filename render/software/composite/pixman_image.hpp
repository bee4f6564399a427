#pragma once

#include "os/handle.hpp"
#include "render/software/raster/blend.hpp"
#include "render/source.hpp"

#include <pixman.h>

namespace render {

using PixmanImage = os::Handle<pixman_image_t, pixman_image_unref>;

/// pixman draws nothing from further out in a source than this.
constexpr Box pixman_reach{-32000, -32000, 32000, 32000};

/// Holds a pixel format in pixman's terms. It must outlive the images that are made with it.
class PixmanFormat {
public:
    PixmanFormat(pixman_format_code_t direct) : code{direct} {}
    explicit PixmanFormat(const PixelFormat& format) : code{static_cast<pixman_format_code_t>(format.layout)}
    {
        if (format.palette)
            copy(*format.palette);
    }

    bool has_color() const { return PIXMAN_FORMAT_TYPE(code) != PIXMAN_TYPE_A; }

    pixman_format_code_t code;
    /// Only an indexed format has a palette.
    std::unique_ptr<pixman_indexed_t> palette;

private:
    void copy(const Palette& tables);
};

/// Takes the result of one of pixman's constructors. Throws std::bad_alloc if that failed.
PixmanImage adopt(pixman_image_t* image);

PixmanImage solid_image(const Color& color);

/// Returns an image that borrows the pixels.
PixmanImage wrap(const ImageView& pixels, const PixmanFormat& format);

/// Returns an image with pixels of its own, all zero.
PixmanImage blank_image(Size size, const PixmanFormat& format);

/// Returns an image of this size, with a copy of `pixels` at `corner` and zeros elsewhere.
PixmanImage copy_to_image(const ImageView& pixels, Point corner, Size size, const PixmanFormat& format);

/// Returns the pixels of an image that has some.
ImageView view_of(pixman_image_t& image);
/// Returns the pixels as a target to draw on.
inline raster::Target target_in(const ImageView& pixels)
{
    return {const_cast<std::uint8_t*>(pixels.data), static_cast<std::ptrdiff_t>(pixels.stride), 0, pixels.size,
            bits_per_pixel(pixels.depth)};
}
inline raster::Target target_in(pixman_image_t& image)
{
    return target_in(view_of(image));
}

/// Returns a view on a box within the pixels. At depth 1, the box must start at the left edge.
ImageView part_of(const ImageView& pixels, const Box& box);

} // namespace render
