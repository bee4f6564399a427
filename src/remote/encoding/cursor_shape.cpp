#include "src/remote/encoding/cursor_shape.hpp"

namespace remote {
namespace {

std::uint32_t unpremultiplied(std::uint32_t pixel)
{
    const std::uint32_t alpha = pixel >> 24;
    std::uint32_t result = alpha << 24;
    for (const int shift : {0, 8, 16})
        result |= alpha == 0 ? 0 : std::min(255U, (pixel >> shift & 0xff) * 255 / alpha) << shift;
    return result;
}

void put_rgba(os::ByteQueue& out, std::span<const std::uint32_t> pixels)
{
    for (const std::uint32_t pixel : pixels)
        put32(out, std::rotl(pixel, 8));
}

void put_mask(os::ByteQueue& out, std::span<const std::uint32_t> pixels, std::size_t width)
{
    for (; !pixels.empty(); pixels = pixels.subspan(width)) {
        for (std::size_t x = 0; x < width;) {
            unsigned byte = 0;
            for (int bit = 0; bit < 8; ++bit, ++x)
                byte = byte << 1 | (x < width ? pixels[x] >> 31 : 0);
            put8(out, byte);
        }
    }
}

} // namespace

bool is_sendable(const dix::CursorImage& cursor)
{
    // Browsers show no larger cursor, and viewers refuse a hotspot outside it.
    constexpr render::Box largest{0, 0, 128, 128};
    return largest.contains(cursor.pixels.bounds()) && cursor.pixels.bounds().contains(cursor.hotspot);
}

void write_cursor_shape(os::ByteQueue& out, const dix::CursorImage* cursor, Encoding encoding,
                        const PixelFormat& format)
{
    // Some viewers mishandle an empty cursor, so a hidden one is a transparent pixel.
    const render::Box box = cursor ? cursor->pixels.bounds() + cursor->hotspot : render::Box{0, 0, 1, 1};
    std::vector<std::uint32_t> pixels(box.area());
    if (cursor) {
        const render::Mapping mapping = cursor->pixels.map();
        for (int y = 0; y < box.height(); ++y)
            std::ranges::copy(mapping.row<std::uint32_t>(y), pixels.begin() + y * box.width());
    }
    if (encoding != Encoding::cursor_with_alpha)
        std::ranges::transform(pixels, pixels.begin(), unpremultiplied);

    put_rectangle_header(out, box, encoding);
    if (encoding == Encoding::cursor_with_alpha) {
        put32(out, static_cast<std::uint32_t>(Encoding::raw));
        put_rgba(out, pixels);
    } else if (encoding == Encoding::vmware_cursor) {
        constexpr int alpha_cursor = 1;
        put8(out, alpha_cursor);
        put8(out, 0);
        put_rgba(out, pixels);
    } else {
        PixelWriter{format, PixelWriter::Form::whole}.write(out, pixels);
        put_mask(out, pixels, box.width());
    }
}

} // namespace remote
