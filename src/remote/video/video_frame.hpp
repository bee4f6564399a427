#pragma once

#include "src/remote/encoding/bytes.hpp"
#include "src/remote/screen/picture.hpp"

#include <chrono>

/// ffmpeg gets its frames in the simplest form that has both a time and a size for each: PGMYUV images in an IVF
/// stream.
namespace remote {

/// Returns the size, rounded up to the even one that video codecs need.
render::Size video_size_for(render::Size size);

/// Returns the bytes that start the stream.
std::string video_stream_header(render::Size size);

/// Keeps the packet of a frame, in YUV 4:2:0 by BT.601. Only what changes is converted again.
class VideoFrame {
public:
    /// `damage` is where the picture has changed since the last call. The result is valid until the next.
    Bytes update(const Picture& picture, std::span<const render::Box> damage, std::chrono::milliseconds time);

private:
    void convert(const Picture& picture, const render::Box& box);

    render::Size size_;
    std::vector<std::uint8_t> packet_;
    std::size_t first_pixel_ = 0;
};

} // namespace remote
