#include "render/software/video.hpp"

#include "render/software/convert.hpp"

namespace render {
namespace {

/// A frame is converted in bands, so that a huge target needs no huge buffer, and the request can pause.
constexpr int band_pixels = 1 << 17;
/// Converting a pixel takes about this many times longer than copying one.
constexpr int conversion_cost = 32;

/// Holds two neighbouring samples, as byte offsets, and the share of the second in 256ths.
struct Tap {
    std::size_t first;
    std::size_t second;
    int weight;
};

/// Describes how one component is stretched in one direction.
struct Stretch {
    Run source;
    Run target;
    Run samples;
    int period;
    std::size_t step;

    Tap tap(int pixel) const
    {
        const double place = source.x1 + (pixel + 0.5 - target.x1) * (source.x2 - source.x1) / (target.x2 - target.x1);
        const int last = samples.x2 - 1;
        const double sample = std::clamp<double>(place / period - 0.5, samples.x1, last);
        const auto index = static_cast<int>(sample);
        return {index * step, std::min(index + 1, last) * step, static_cast<int>((sample - index) * 256)};
    }
};

Pixel pixel_of(const VideoFrame::ColorMatrix& matrix, int y, int u, int v)
{
    const auto channel = [luma = matrix.luma * (y - 16) + 128](int chroma) {
        return std::clamp((luma + chroma) >> 8, 0, 255);
    };
    u -= 128;
    v -= 128;
    return channel(matrix.red_v * v) << 16 | channel(matrix.green_u * u + matrix.green_v * v) << 8 |
           channel(matrix.blue_u * u);
}

/// Returns the pixels of a part of the target, at depth 24.
Buffer convert_part(const VideoFrame& frame, const Box& part)
{
    const auto& [bytes, size, components, colors, source, target] = frame;
    std::array<std::vector<Tap>, 3> columns;
    std::array<Stretch, 3> down{};
    for (std::size_t i = 0; i < components.size(); ++i) {
        const auto& [offset, pitch, step, period] = components[i];
        const Box samples = frame.samples_of(components[i]);
        const Stretch across{{source.x1, source.x2},
                             {target.x1, target.x2},
                             {samples.x1, samples.x2},
                             period.width,
                             static_cast<std::size_t>(step)};
        down[i] = {{source.y1, source.y2}, {target.y1, target.y2}, {samples.y1, samples.y2}, period.height, pitch};
        for (int x = part.x1; x < part.x2; ++x)
            columns[i].push_back(across.tap(x));
    }

    Buffer pixels{part.size(), 24};
    const WritableMapping mapping = pixels.map_for_writing();
    std::array<std::vector<int>, 3> samples;
    samples.fill(std::vector<int>(part.width()));
    for (int y = part.y1; y < part.y2; ++y) {
        for (std::size_t i = 0; i < samples.size(); ++i) {
            const Tap rows = down[i].tap(y);
            const auto blend = [&, plane = &frame.bytes[frame.components[i].offset]](const Tap& tap) {
                const auto in_row = [&](std::size_t row) {
                    return plane[row + tap.first] * (256 - tap.weight) + plane[row + tap.second] * tap.weight;
                };
                return (in_row(rows.first) * (256 - rows.weight) + in_row(rows.second) * rows.weight + (1 << 15)) >> 16;
            };
            std::ranges::transform(columns[i], samples[i].begin(), blend);
        }
        const std::span row = mapping.writable_row<Pixel>(y - part.y1);
        for (int x = 0; x < part.width(); ++x)
            row[x] = pixel_of(colors, samples[0][x], samples[1][x], samples[2][x]);
    }
    return pixels;
}

} // namespace

void paint_video(Painter& painter, const VideoFrame& frame, int depth)
{
    const Box visible = frame.target & painter.bounds();
    if (visible.empty())
        return;
    const int band_height = std::max(band_pixels / visible.width(), 1);
    for (int y = visible.y1; y < visible.y2; y += band_height) {
        const Box band{visible.x1, y, visible.x2, std::min(y + band_height, visible.y2)};
        Buffer pixels = convert_part(frame, band);
        if (depth != pixels.depth()) {
            Buffer converted{band.size(), depth};
            transfer(pixels, {}, converted, converted.bounds());
            pixels = std::move(converted);
        }
        painter.copy(pixels, band.corner(), band);
        painter.pace(conversion_cost * band.area());
    }
}

} // namespace render
