#include "src/remote/encoding/tight.hpp"

namespace remote {
namespace {

constexpr int fill_control = 0x80;
constexpr int jpeg_control = 0x90;
constexpr int explicit_filter = 0x40;
constexpr int palette_filter = 1;

enum TightStream : std::uint8_t { pixel_stream, bitmap_stream, index_stream };

/// JPEG's tables take 600 bytes, which a smaller rectangle does not earn back.
constexpr int least_jpeg_area = 1024;
/// Beyond this many colours, JPEG is both smaller and quicker than a palette.
constexpr std::size_t most_colors_beside_jpeg = 96;

void put_with_compact_length(os::ByteQueue& out, Bytes data)
{
    std::size_t rest = data.size();
    for (int count = 0; count < 2 && rest >= 0x80; ++count, rest >>= 7)
        put8(out, rest | 0x80);
    put8(out, rest);
    put(out, data);
}

} // namespace

bool TightEncoder::write(os::ByteQueue& out, const Picture& picture, const render::Box& box, const PixelWriter& pixels,
                         std::optional<int> quality, int compression)
{
    const bool allows_jpeg = quality && pixels.size() > 1 && box.area() >= least_jpeg_area;
    // Indices are no smaller than pixels of one byte, and a palette must be shorter than what it saves.
    const std::size_t most_colors = pixels.size() == 1 ? 2
                                    : allows_jpeg      ? most_colors_beside_jpeg
                                                       : std::clamp<std::size_t>(box.area() / 4, 2, 256);
    scratch_.consume(scratch_.size());
    if (!palette_.analyse(picture, box, most_colors)) {
        if (allows_jpeg) {
            put8(out, jpeg_control);
            put_with_compact_length(out, jpeg_.compress(picture, box, *quality));
            return true;
        }
        put8(out, pixel_stream << 4);
        pixels.write(scratch_, picture, box);
        write_compressed(out, scratch_.bytes(), pixel_stream, compression);
        return false;
    }
    const std::size_t count = palette_.colors().size();
    if (count == 1) {
        put8(out, fill_control);
        pixels.write(out, palette_.colors());
        return false;
    }
    const int stream = count == 2 ? bitmap_stream : index_stream;
    put8(out, stream << 4 | explicit_filter);
    put8(out, palette_filter);
    put8(out, count - 1);
    pixels.write(out, palette_.colors());
    if (count == 2)
        palette_.write_packed(scratch_, 1);
    write_compressed(out, count == 2 ? Bytes{scratch_.bytes()} : palette_.indices(), stream, compression);
    return false;
}

void TightEncoder::write_compressed(os::ByteQueue& out, Bytes data, int stream, int compression)
{
    constexpr std::size_t least_compressed = 12;
    if (data.size() < least_compressed)
        put(out, data);
    else
        put_with_compact_length(out, streams_[stream].compress(data, compression));
}

} // namespace remote
