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

} // namespace

FrameLayout::FrameLayout(std::uint32_t fourcc, render::Size wanted)
{
    const auto* format = std::ranges::find(formats, fourcc, &Format::fourcc);
    if (format == std::end(formats))
        throw x::BadMatch{};
    const auto even = [](int length) { return (std::min(length, longest_frame_side) + 1) / 2 * 2; };
    size = {even(wanted.width),
            format->planes == 1 ? std::min(wanted.height, longest_frame_side) : even(wanted.height)};
    const auto add_plane = [&](int row_bytes, int rows, int step,
                               render::Size period) -> render::VideoFrame::Component {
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

} // namespace extensions::xv
