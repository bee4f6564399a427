#pragma once

#include "src/remote/encoding/bytes.hpp"
#include "src/remote/screen/picture.hpp"

#include <array>
#include <cstring>
#include <optional>

namespace remote {

/// The encodings and pseudo-encodings that the server knows. Quality and compression each have ten levels.
enum class Encoding : std::int32_t {
    raw = 0,
    copy_rect = 1,
    tight = 7,
    zrle = 16,
    quality_0 = -32,
    desktop_size = -223,
    cursor = -239,
    compression_0 = -256,
    extended_desktop_size = -308,
    cursor_with_alpha = -314,
    vmware_cursor = 0x574d5664,
    extended_clipboard = static_cast<std::int32_t>(0xc0a1e5ce),
};

void put_rectangle_header(os::ByteQueue& out, const render::Box& box, Encoding encoding);

/// RFB's PIXEL_FORMAT. The default is the server's own.
struct PixelFormat {
    /// A viewer that asks for a colour map gets the format of 3, 3 and 2 bits, and has `uses_color_map` set. Throws
    /// ProtocolError for a format that makes no sense.
    static PixelFormat read(FieldReader& in);
    void write(os::ByteQueue& out) const;

    int bits_per_pixel = 32;
    int depth = 24;
    bool is_big_endian = false;
    bool uses_color_map = false;
    /// These are in the order red, green, blue.
    std::array<int, 3> maxima{255, 255, 255};
    std::array<int, 3> shifts{16, 8, 0};
};

/// Says how a viewer wants its pixels.
struct Preferences {
    PixelFormat format;
    Encoding encoding = Encoding::raw;
    bool takes_copies = false;
    /// The levels run from 0 to 9. Without a quality level, there is no JPEG.
    std::optional<int> quality;
    int compression = 2;
};

/// Turns colours into the bytes of a viewer's pixels.
class PixelWriter {
public:
    /// ZRLE and Tight each have a form that leaves out the unused byte of a 32-bit pixel.
    enum class Form { whole, zrle, tight };

    PixelWriter(const PixelFormat& format, Form form);

    int size() const { return size_; }
    void write(os::ByteQueue& out, std::span<const Rgb> colors) const;
    void write(os::ByteQueue& out, Rgb color) const { write(out, {&color, 1}); }
    void write(os::ByteQueue& out, const Picture& picture, const render::Box& box) const;

private:
    /// For each value of each channel, this has the bits that it adds to the pixel, as they lie in memory.
    std::array<std::array<std::uint32_t, 256>, 3> tables_;
    int size_;
};

} // namespace remote
