#pragma once

#include "dix/protocol/xv.hpp"
#include "render/buffer/buffer.hpp"

namespace extensions::xv {

constexpr int longest_frame_side = 8192;

/// Says where the samples of a YUV image lie in its bytes.
struct FrameLayout {
    /// Throws BadMatch for an unknown format. The size is rounded up to whole chroma samples.
    FrameLayout(std::uint32_t fourcc, render::Size wanted);

    struct Component {
        std::size_t offset;
        std::size_t pitch;
        /// This many bytes lead from one sample to the next in a row.
        int step;
        /// Each sample covers this many pixels.
        render::Size period;
    };

    render::Size size;
    std::uint32_t byte_count = 0;
    std::vector<std::uint32_t> pitches;
    std::vector<std::uint32_t> offsets;
    /// The components are in the order Y, U, V.
    std::array<Component, 3> components{};
};

std::vector<x::xv::ImageFormatInfo> image_formats();

/// Describes a part of a frame, stretched over a box.
struct Projection {
    const FrameLayout& layout;
    /// There are at least as many bytes as the layout needs.
    wire::Bytes bytes;
    render::Box source;
    render::Box target;
    /// This is true if the colours are those of high-definition video rather than of BT.601.
    bool is_bt709;

    /// Returns the pixels of a part of the target, at depth 24.
    render::Buffer pixels_of(const render::Box& part) const;
};

} // namespace extensions::xv
