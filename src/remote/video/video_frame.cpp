#include "src/remote/video/video_frame.hpp"

#include <fmt/core.h>

namespace remote {
namespace {

constexpr std::size_t packet_header_size = 12;

void store_little_endian(std::uint8_t* target, std::uint64_t value, int size)
{
    for (int index = 0; index < size; ++index)
        target[index] = value >> 8 * index & 0xff;
}

std::uint8_t luma_of(Rgb color)
{
    return (66 * (color >> 16 & 0xff) + 129 * (color >> 8 & 0xff) + 25 * (color & 0xff) + (16 << 8) + 128) >> 8;
}

} // namespace

render::Size video_size_for(render::Size size)
{
    return {(size.width + 1) & ~1, (size.height + 1) & ~1};
}

std::string video_stream_header(render::Size size)
{
    constexpr int header_size = 32;
    constexpr int ticks_per_second = 1000;
    std::array<std::uint8_t, header_size> header{'D', 'K', 'I', 'F', 0, 0, header_size, 0, 'P', 'G', 'M', 'Y'};
    store_little_endian(&header[12], size.width, 2);
    store_little_endian(&header[14], size.height, 2);
    store_little_endian(&header[16], ticks_per_second, 4);
    store_little_endian(&header[20], 1, 4);
    return {header.begin(), header.end()};
}

Bytes VideoFrame::update(const Picture& picture, std::span<const render::Box> damage, std::chrono::milliseconds time)
{
    if (const render::Size size = video_size_for(picture.size()); size != size_) {
        // The two chroma planes lie side by side, below the luma.
        const int rows = size.height / 2 * 3;
        const std::string header = fmt::format("P5\n{} {}\n255\n", size.width, rows);
        first_pixel_ = packet_header_size + header.size();
        packet_.resize(first_pixel_ + std::size_t{1} * size.width * rows);
        store_little_endian(packet_.data(), packet_.size() - packet_header_size, 4);
        std::ranges::copy(header, &packet_[packet_header_size]);
        size_ = size;
    }
    for (const render::Box& box : damage)
        convert(picture, box);
    store_little_endian(&packet_[4], time.count(), 8);
    return packet_;
}

void VideoFrame::convert(const Picture& picture, const render::Box& box)
{
    const std::size_t width = size_.width;
    const render::Box bounds = picture.bounds();
    for (int y = box.y1 & ~1; y < box.y2; y += 2) {
        // A picture of odd size repeats its last row and column.
        const Rgb* const upper = picture.at({0, y});
        const Rgb* const lower = picture.at({0, std::min(y + 1, bounds.y2 - 1)});
        std::uint8_t* const luma = &packet_[first_pixel_ + y * width];
        std::uint8_t* const chroma = &packet_[first_pixel_ + (size_.height + y / 2) * width];
        for (int x = box.x1 & ~1; x < box.x2; x += 2) {
            const int right = std::min(x + 1, bounds.x2 - 1);
            const std::array block{upper[x], upper[right], lower[x], lower[right]};
            luma[x] = luma_of(block[0]);
            luma[x + 1] = luma_of(block[1]);
            luma[width + x] = luma_of(block[2]);
            luma[width + x + 1] = luma_of(block[3]);
            const auto sum = [&](Rgb mask) {
                return static_cast<int>((block[0] & mask) + (block[1] & mask) + (block[2] & mask) + (block[3] & mask));
            };
            const int red = sum(0xff0000) >> 16;
            const int green = sum(0xff00) >> 8;
            const int blue = sum(0xff);
            constexpr int bias = (128 << 10) + 512;
            chroma[x / 2] = (112 * blue - 38 * red - 74 * green + bias) >> 10;
            chroma[(width + x) / 2] = (112 * red - 94 * green - 18 * blue + bias) >> 10;
        }
    }
}

} // namespace remote
