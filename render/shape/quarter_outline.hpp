#pragma once

#include "render/recent.hpp"
#include "render/shape/ellipse.hpp"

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
    const QuarterOutline& of(Size size) { return last_ && size == last_size_ ? *last_ : look_up(size); }

    /// on_unit_circle(), which takes longer than a small arc's pixels do.
    Position unit_at(int angle)
    {
        auto& [known, unit] = units_[angle * 0x9e3779b1U >> 22];
        if (std::exchange(known, angle + 1) != angle + 1)
            unit = on_unit_circle(angle);
        return unit;
    }

private:
    struct Key {
        Size size;

        bool operator==(const Key&) const = default;
        std::uint32_t hash() const { return size.width + 1031U * size.height; }
    };

    const QuarterOutline& look_up(Size size);

    Size last_size_;
    const QuarterOutline* last_ = nullptr;
    /// By angle plus one, as angles are not negative.
    std::array<std::pair<int, Position>, 1024> units_{};
    Recent<Key, std::optional<QuarterOutline>> recent_;
    std::optional<QuarterOutline> large_;
};

} // namespace render::shape
