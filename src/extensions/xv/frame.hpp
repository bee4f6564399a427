#pragma once

#include "dix/protocol/xv.hpp"
#include "render/buffer/buffer.hpp"

namespace extensions::xv {

constexpr int longest_frame_side = 8192;

/// Where the samples of a YUV image lie in its bytes.
struct FrameLayout {
    /// Throws BadMatch for an unknown format. The size is rounded up to whole chroma samples.
    FrameLayout(std::uint32_t fourcc, render::Size wanted);

    struct Component {
        std::size_t offset;
        std::size_t pitch;
        /// Bytes from one sample to the next in a row.
        int step;
        /// Pixels for each sample.
        render::Size period;
    };

    render::Size size;
    std::uint32_t byte_count = 0;
    std::vector<std::uint32_t> pitches;
    std::vector<std::uint32_t> offsets;
    /// Y, U and V.
    std::array<Component, 3> components{};
};

std::vector<x::xv::ImageFormatInfo> image_formats();

/// Part of a frame, stretched over a box.
struct Projection {
    const FrameLayout& layout;
    /// At least as many as the layout needs.
    wire::Bytes bytes;
    render::Box source;
    render::Box target;
    /// Whether the colours are those of high-definition video rather than of BT.601.
    bool is_bt709;

    /// The pixels of a part of the target, at depth 24.
    render::Buffer pixels_of(const render::Box& part) const;
};

} // namespace extensions::xv
