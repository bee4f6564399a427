#pragma once

#include "render/software/lru_cache.hpp"
#include "render/software/shape/ellipse.hpp"

#include <optional>
#include <vector>

namespace render::shape {

/// Lists the pixels nearest to a quarter of an ellipse, from its top to its side. Their coordinates are doubled
/// distances from the centre, and so whole.
class QuarterOutline {
public:
    /// Neither the width nor the height is zero.
    explicit QuarterOutline(Size size);

    std::span<const Point> pixels() const { return pixels_; }
    int count() const { return static_cast<int>(pixels_.size()); }
    /// Returns how many pixels come before those on the horizontal axis.
    int count_above_axis() const { return count_above_axis_; }

    /// Returns the first index from which on `reached(pixel)` holds, or count().
    int first(auto reached) const
    {
        // Without branches, which no CPU could foresee here.
        int index = 0;
        for (int left = count(); left > 1; left -= left / 2)
            index += reached(pixels_[index + left / 2 - 1]) ? 0 : left / 2;
        return index + !reached(pixels_[index]);
    }

private:
    std::vector<Point> pixels_;
    int count_above_axis_ = 0;
};

/// Remembers the outlines of recent sizes.
class Outlines {
public:
    /// Returns the outline for a size. The reference is valid until the next call.
    const QuarterOutline& of(Size size)
    {
        // This bounds the memory, at about 4 MiB.
        constexpr int longest_kept_side = 1024;
        if (std::max(size.width, size.height) > longest_kept_side)
            return large_.emplace(size);
        auto& outline = recent_[{size}];
        return outline ? *outline : outline.emplace(size);
    }

    /// Returns on_unit_circle() from a cache, since computing it takes longer than a small arc's pixels do.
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

    /// An entry's key is its angle plus one. Angles are not negative, so zero marks an unused entry.
    std::array<std::pair<int, Position>, 1024> units_{};
    LruCache<Key, std::optional<QuarterOutline>> recent_;
    std::optional<QuarterOutline> large_;
};

} // namespace render::shape
