#pragma once

#include "render/recent.hpp"
#include "render/shape/half_plane.hpp"

#include <optional>
#include <vector>

namespace render::shape {

/// The pixels nearest to a quarter of an ellipse, from its top to its side. Their coordinates are doubled distances
/// from the centre, and so whole.
class QuarterOutline {
public:
    /// Neither the width nor the height is zero.
    explicit QuarterOutline(Size size);

    std::span<const Point> pixels() const { return pixels_; }
    int count() const { return static_cast<int>(pixels_.size()); }
    /// How many pixels come before those on the horizontal axis.
    int count_above_axis() const { return count_above_axis_; }

    /// The first index from which on `reached(pixel)` holds, or count().
    int first(auto reached) const
    {
        return static_cast<int>(std::ranges::partition_point(pixels_, [&](Point pixel) { return !reached(pixel); }) -
                                pixels_.begin());
    }

private:
    std::vector<Point> pixels_;
    int count_above_axis_ = 0;
};

/// Remembers the outlines of recent sizes.
class Outlines {
public:
    /// It is good until the next call.
    const QuarterOutline& of(Size size);

private:
    struct Key {
        Size size;

        bool operator==(const Key&) const = default;
        std::uint32_t hash() const { return size.width + 1031U * size.height; }
    };

    Recent<Key, std::optional<QuarterOutline>> recent_;
    std::optional<QuarterOutline> large_;
};

} // namespace render::shape
