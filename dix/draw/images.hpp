#pragma once

#include "dix/draw/drawing.hpp"

/// These functions move images between clients and drawables, wherever the client's bytes are.
namespace dix {

struct ImageLayout {
    x::ImageFormat format;
    render::Size size;
    int depth;
    /// This many bits are ignored at the start of each row of a bitmap.
    int left_pad = 0;

    /// Throws BadMatch unless such an image can be put on the drawable.
    void require_fit(const Drawable& drawable) const;
    wire::Count byte_count() const;
};

/// Throws BadValue or BadAlloc unless the screen can have such a pixmap.
void require_pixmap_format(const Screen& screen, render::Size size, int depth);

/// Draws the part of an image that falls in `area`, with the image's corner at `corner`. It may pause, so the
/// caller keeps the bytes alive.
void put_image(Drawing& drawing, const ImageLayout& layout, wire::Bytes data, render::Point corner, render::Box area);

/// Reads a drawable's pixels by the rules of GetImage.
class ImageReading {
public:
    /// Throws BadValue for the bitmap format, BadMatch if the box cannot be read, and Client::Blocked.
    ImageReading(Client& client, Drawable& drawable, const render::Box& box, x::ImageFormat format,
                 render::Pixel plane_mask);

    x::Id visual() const;
    wire::Count byte_count() const;
    /// Returns whether the reading is slow enough for read_pausing().
    bool is_long() const;
    void read_into(std::span<std::uint8_t> target) const { read(target, nullptr); }
    /// Serves other clients between the planes of an XY image. The drawable may be gone afterwards.
    void read_pausing(std::span<std::uint8_t> target) const;

private:
    void claim(Claims& claims) const;
    void read(std::span<std::uint8_t> target, render::Pacer* pacer) const;

    Client& client_;
    Drawable& drawable_;
    render::Box box_;
    x::ImageFormat format_;
    render::Pixel planes_;
};

} // namespace dix
