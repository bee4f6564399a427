#pragma once

#include "dix/draw/drawing.hpp"

/// Moving images between clients and drawables, wherever the client's bytes are.
namespace dix {

struct ImageLayout {
    x::ImageFormat format;
    render::Size size;
    int depth;
    /// Bits to ignore at the start of each row of a bitmap.
    int left_pad = 0;

    /// Throws BadMatch unless such an image can be put on the drawable.
    void require_fit(const Drawable& drawable) const;
    wire::Count byte_count() const;
};

/// Throws BadValue or BadAlloc unless the screen can have such a pixmap.
void require_pixmap_format(const Screen& screen, render::Size size, int depth);

/// Draws the part of an image that falls in `area`, with the image's corner at `corner`.
void put_image(const Drawing& drawing, const ImageLayout& layout, wire::Bytes data, render::Point corner,
               render::Box area);

/// A checked wish to read pixels, by the rules of GetImage.
class ImageReading {
public:
    /// Throws BadValue for the bitmap format, and BadMatch if the box cannot be read.
    ImageReading(Drawable& drawable, const render::Box& box, x::ImageFormat format, render::Pixel plane_mask);

    x::Id visual() const;
    wire::Count byte_count() const;
    void read_into(std::span<std::uint8_t> target) const;

private:
    void read(const render::ImageView& image, const render::Box& box, std::span<std::uint8_t> target) const;

    Drawable& drawable_;
    render::Box box_;
    x::ImageFormat format_;
    render::Pixel planes_;
};

} // namespace dix
