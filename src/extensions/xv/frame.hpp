#pragma once

#include "dix/protocol/xv.hpp"
#include "render/video_frame.hpp"

namespace extensions::xv {

constexpr int longest_frame_side = 8192;

/// Says where the samples of a YUV image lie in its bytes.
struct FrameLayout {
    /// Throws BadMatch for an unknown format. The size is rounded up to whole chroma samples.
    FrameLayout(std::uint32_t fourcc, render::Size wanted);

    render::Size size;
    std::uint32_t byte_count = 0;
    std::vector<std::uint32_t> pitches;
    std::vector<std::uint32_t> offsets;
    /// The components are in the order Y, U, V.
    std::array<render::VideoFrame::Component, 3> components{};
};

std::vector<x::xv::ImageFormatInfo> image_formats();

} // namespace extensions::xv
