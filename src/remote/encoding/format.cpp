#include "src/remote/encoding/format.hpp"

#include <bit>

namespace remote {

void put_rectangle_header(os::ByteQueue& out, const render::Box& box, Encoding encoding)
{
    for (const int field : {box.x1, box.y1, box.width(), box.height()})
        put16(out, field);
    put32(out, static_cast<std::uint32_t>(encoding));
}

PixelFormat PixelFormat::read(FieldReader& in)
{
    PixelFormat format{
        in.u8(), in.u8(), in.u8() != 0, in.u8() == 0, {in.u16(), in.u16(), in.u16()}, {in.u8(), in.u8(), in.u8()}};
    in.take(3);
    if (format.uses_color_map) {
        format.maxima = {7, 7, 3};
        format.shifts = {0, 3, 6};
    }
    const int bits = format.bits_per_pixel;
    bool is_valid = bits == 8 || bits == 16 || bits == 32;
    for (int channel = 0; channel < 3; ++channel) {
        const unsigned maximum = format.maxima[channel];
        is_valid &=
            std::has_single_bit(maximum + 1) && format.shifts[channel] + std::max(std::popcount(maximum), 1) <= bits;
    }
    if (!is_valid)
        throw ProtocolError{"its pixel format is invalid"};
    return format;
}

void PixelFormat::write(os::ByteQueue& out) const
{
    for (const int field : {bits_per_pixel, depth, int{is_big_endian}, int{!uses_color_map}})
        put8(out, field);
    for (const int maximum : maxima)
        put16(out, maximum);
    for (const int field : {shifts[0], shifts[1], shifts[2], 0, 0, 0})
        put8(out, field);
}

PixelWriter::PixelWriter(const PixelFormat& format, Form form) : size_{format.bits_per_pixel / 8}
{
    std::array shifts = format.shifts;
    bool is_big_endian = format.is_big_endian;
    std::uint32_t used = 0;
    for (int channel = 0; channel < 3; ++channel)
        used |= static_cast<std::uint32_t>(format.maxima[channel]) << shifts[channel];
    const bool is_packable = size_ == 4 && !format.uses_color_map;
    int dropped_bits = 0;
    if (form == Form::tight && is_packable && format.depth == 24 && format.maxima == PixelFormat{}.maxima) {
        size_ = 3;
        shifts = {16, 8, 0};
        is_big_endian = true;
    } else if (form == Form::zrle && is_packable && format.depth <= 24 && (used >> 24 == 0 || (used & 0xff) == 0)) {
        size_ = 3;
        // If both ends are unused, it is the last byte on the wire that goes.
        dropped_bits = (used & 0xff) == 0 && (is_big_endian || used >> 24 != 0) ? 8 : 0;
    }
    for (int channel = 0; channel < 3; ++channel) {
        for (std::uint32_t value = 0; value < 256; ++value) {
            const std::uint32_t bits = (value * format.maxima[channel] + 127) / 255 << shifts[channel] >> dropped_bits;
            std::array<std::uint8_t, 4> bytes{};
            for (int index = 0; index < size_; ++index)
                bytes[is_big_endian ? size_ - 1 - index : index] = bits >> 8 * index & 0xff;
            tables_[channel][value] = std::bit_cast<std::uint32_t>(bytes);
        }
    }
}

void PixelWriter::write(os::ByteQueue& out, std::span<const Rgb> colors) const
{
    const std::size_t step = size_;
    // Each pixel is stored as four bytes, of which the next pixel overwrites the surplus.
    std::uint8_t* target = out.room(colors.size() * step + sizeof(Rgb)).data();
    for (const Rgb color : colors) {
        const std::uint32_t bits =
            tables_[0][color >> 16 & 0xff] | tables_[1][color >> 8 & 0xff] | tables_[2][color & 0xff];
        std::memcpy(target, &bits, sizeof bits);
        target += step;
    }
    out.commit(colors.size() * step);
}

void PixelWriter::write(os::ByteQueue& out, const Picture& picture, const render::Box& box) const
{
    for (int y = box.y1; y < box.y2; ++y)
        write(out, picture.row(y, box.x1, box.x2));
}

} // namespace remote
