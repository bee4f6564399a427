#pragma once

#include "render/software/shape/half_plane.hpp"
#include "render/style.hpp"

#include <vector>

namespace render::shape {

/// Lays a pen's dashes without end along a path.
class DashPattern {
public:
    /// Covers the distances from `begin` up to `end` along the path.
    struct Dash {
        Wide begin;
        Wide end;
        std::size_t index;

        bool odd() const { return index % 2 != 0; }
    };

    explicit DashPattern(const Pen& pen);

    int period() const { return ends_.back(); }
    Dash at(Wide distance) const;
    Dash after(const Dash& dash) const
    {
        const std::size_t index = dash.index + 1 == lengths_.size() ? 0 : dash.index + 1;
        return {dash.end, dash.end + lengths_[index], index};
    }
    Dash before(const Dash& dash) const
    {
        const std::size_t index = (dash.index == 0 ? lengths_.size() : dash.index) - 1;
        return {dash.begin - lengths_[index], dash.begin, index};
    }

private:
    std::span<const std::uint8_t> lengths_;
    std::vector<int> ends_;
    int offset_;
};

} // namespace render::shape
