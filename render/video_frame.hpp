#pragma once

#include "render/region/geometry.hpp"

#include <array>
#include <span>

namespace render {

/// Describes a part of a YUV image, stretched over a box. Luma runs from 16 to 235.
struct VideoFrame {
    /// Says where the samples of Y, U or V lie in the bytes.
    struct Component {
        std::size_t offset;
        /// The pitch is a multiple of four.
        std::size_t pitch;
        /// This many bytes lead from one sample to the next in a row: 1, 2 or 4.
        int step;
        /// Each sample covers this many pixels.
        Size period;
    };

    /// Says how much Y, U and V add to red, green and blue, in 256ths.
    struct ColorMatrix {
        int luma;
        int red_v;
        int green_u;
        int green_v;
        int blue_u;
    };
    static constexpr ColorMatrix bt601{298, 409, -100, -208, 516};
    static constexpr ColorMatrix bt709{298, 459, -55, -136, 541};

    /// Returns the samples of a component that may be read: those of the source that the image has, or else the
    /// nearest. Samples lie at the centres of the pixels that they stand for.
    Box samples_of(const Component& component) const
    {
        const auto range = [](int start, int end, int length, int period) {
            const int last = std::clamp(end - 1, 0, length - 1) / period;
            return Run{std::min(std::max(start, 0) / period, last), last + 1};
        };
        const Run columns = range(source.x1, source.x2, size.width, component.period.width);
        const Run rows = range(source.y1, source.y2, size.height, component.period.height);
        return {columns.x1, rows.x1, columns.x2, rows.x2};
    }

    std::span<const std::uint8_t> bytes;
    Size size;
    /// The components are in the order Y, U, V.
    std::array<Component, 3> components;
    ColorMatrix colors;
    Box source;
    Box target;
};

} // namespace render
