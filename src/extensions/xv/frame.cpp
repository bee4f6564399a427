#include "src/extensions/xv/frame.hpp"

namespace extensions::xv {
namespace {

constexpr std::uint32_t fourcc_of(std::string_view name)
{
    return name[0] | name[1] << 8 | name[2] << 16 | name[3] << 24;
}

struct Format {
    std::uint32_t fourcc;
    int planes;
    std::string_view order;
};

constexpr Format formats[] = {
    {fourcc_of("YV12"), 3, "YVU"},
    {fourcc_of("I420"), 3, "YUV"},
    {fourcc_of("NV12"), 2, "YUV"},
    {fourcc_of("YUY2"), 1, "YUYV"},
};

/// Two neighbouring samples, as byte offsets, and the share of the second in 256ths.
struct Tap {
    std::size_t first;
    std::size_t second;
    int weight;
};

/// One direction of a projection.
struct Stretch {
    int source_start;
    int source_end;
    int target_start;
    int target_end;

    /// Samples lie at the centres of the pixels that they stand for. Those outside the source are never read.
    Tap tap(int pixel, int period, std::size_t step, int frame_length) const
    {
        const double place =
            source_start + (pixel + 0.5 - target_start) * (source_end - source_start) / (target_end - target_start);
        const int last = std::clamp(source_end - 1, 0, frame_length - 1) / period;
        const int first = std::min(std::max(source_start, 0) / period, last);
        const double sample = std::clamp<double>(place / period - 0.5, first, last);
        const auto index = static_cast<int>(sample);
        return {index * step, std::min(index + 1, last) * step, static_cast<int>((sample - index) * 256)};
    }
};

/// How much U and V add to red, green and blue, in 256ths, for video with luma from 16 to 235.
struct ColorMatrix {
    int red_v;
    int green_u;
    int green_v;
    int blue_u;

    render::Pixel pixel(int y, int u, int v) const
    {
        const auto channel = [luma = 298 * (y - 16) + 128](int chroma) {
            return std::clamp((luma + chroma) >> 8, 0, 255);
        };
        u -= 128;
        v -= 128;
        return channel(red_v * v) << 16 | channel(green_u * u + green_v * v) << 8 | channel(blue_u * u);
    }
};

constexpr ColorMatrix bt601{409, -100, -208, 516};
constexpr ColorMatrix bt709{459, -55, -136, 541};

} // namespace

FrameLayout::FrameLayout(std::uint32_t fourcc, render::Size wanted)
{
    const auto* format = std::ranges::find(formats, fourcc, &Format::fourcc);
    if (format == std::end(formats))
        throw x::BadMatch{};
    const auto even = [](int length) { return (std::min(length, longest_frame_side) + 1) / 2 * 2; };
    size = {even(wanted.width),
            format->planes == 1 ? std::min(wanted.height, longest_frame_side) : even(wanted.height)};
    const auto add_plane = [&](int row_bytes, int rows, int step, render::Size period) -> Component {
        offsets.push_back(byte_count);
        pitches.push_back((row_bytes + 3) / 4 * 4);
        byte_count += pitches.back() * rows;
        return {offsets.back(), pitches.back(), step, period};
    };

    auto& [y, u, v] = components;
    if (format->planes == 1) {
        y = add_plane(2 * size.width, size.height, 2, {1, 1});
        u = {1, y.pitch, 4, {2, 1}};
        v = {3, y.pitch, 4, {2, 1}};
        return;
    }
    y = add_plane(size.width, size.height, 1, {1, 1});
    if (format->planes == 2) {
        u = v = add_plane(size.width, size.height / 2, 2, {2, 2});
        ++v.offset;
        return;
    }
    for (const char name : format->order.substr(1))
        (name == 'U' ? u : v) = add_plane(size.width / 2, size.height / 2, 1, {2, 2});
}

std::vector<x::xv::ImageFormatInfo> image_formats()
{
    std::vector<x::xv::ImageFormatInfo> all;
    for (const auto& [fourcc, planes, order] : formats) {
        const std::uint32_t chroma_rows = planes == 1 ? 1 : 2;
        auto& info = all.emplace_back(x::xv::ImageFormatInfo{
            .id = fourcc,
            .type = x::xv::ImageFormatInfoType::yuv,
            // Every FOURCC has a GUID with this ending.
            .guid = {0, 0, 0, 0, 0x00, 0x00, 0x00, 0x10, 0x80, 0x00, 0x00, 0xaa, 0x00, 0x38, 0x9b, 0x71},
            .bpp = planes == 1 ? 16 : 12,
            .num_planes = planes,
            .format = planes == 1 ? x::xv::ImageFormatInfoFormat::packed : x::xv::ImageFormatInfoFormat::planar,
            .y_sample_bits = 8,
            .u_sample_bits = 8,
            .v_sample_bits = 8,
            .vhorz_y_period = 1,
            .vhorz_u_period = 2,
            .vhorz_v_period = 2,
            .vvert_y_period = 1,
            .vvert_u_period = chroma_rows,
            .vvert_v_period = chroma_rows,
        });
        for (std::size_t i = 0; i < 4; ++i)
            info.guid[i] = fourcc >> 8 * i;
        std::ranges::copy(order, info.vcomp_order.begin());
    }
    return all;
}

render::Buffer Projection::pixels_of(const render::Box& part) const
{
    const Stretch across{source.x1, source.x2, target.x1, target.x2};
    const Stretch down{source.y1, source.y2, target.y1, target.y2};
    std::array<std::vector<Tap>, 3> columns;
    for (std::size_t i = 0; i < columns.size(); ++i)
        for (int x = part.x1; x < part.x2; ++x)
            columns[i].push_back(
                across.tap(x, layout.components[i].period.width, layout.components[i].step, layout.size.width));

    const ColorMatrix matrix = is_bt709 ? bt709 : bt601;
    render::Buffer pixels{part.size(), 24};
    const render::WritableMapping mapping = pixels.map_for_writing();
    std::array<std::vector<int>, 3> samples;
    samples.fill(std::vector<int>(part.width()));
    for (int y = part.y1; y < part.y2; ++y) {
        for (std::size_t i = 0; i < samples.size(); ++i) {
            const FrameLayout::Component& component = layout.components[i];
            const Tap rows = down.tap(y, component.period.height, component.pitch, layout.size.height);
            std::ranges::transform(
                columns[i], samples[i].begin(), [&, plane = &bytes[component.offset]](const Tap& tap) {
                    const auto in_row = [&](std::size_t row) {
                        return plane[row + tap.first] * (256 - tap.weight) + plane[row + tap.second] * tap.weight;
                    };
                    return (in_row(rows.first) * (256 - rows.weight) + in_row(rows.second) * rows.weight + (1 << 15)) >>
                           16;
                });
        }
        const std::span row = mapping.writable_row<render::Pixel>(y - part.y1);
        for (int x = 0; x < part.width(); ++x)
            row[x] = matrix.pixel(samples[0][x], samples[1][x], samples[2][x]);
    }
    return pixels;
}

} // namespace extensions::xv
