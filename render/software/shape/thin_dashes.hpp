#pragma once

#include "render/software/shape/dashes.hpp"

#include <array>

namespace render::shape {

/// Covers the steps from `begin` up to `end`.
struct Steps {
    Wide begin;
    Wide end;

    bool empty() const { return begin >= end; }
    Steps operator&(Steps other) const { return {std::max(begin, other.begin), std::min(end, other.end)}; }
    Steps operator+(Wide shift) const { return {begin + shift, end + shift}; }
    /// Returns the steps in reverse, so that step n becomes step -1 - n.
    Steps reversed() const { return {-end, -begin}; }
};

/// Lays out the dashes of a pen of width zero, which are counted in pixels.
class ThinDashes {
public:
    explicit ThinDashes(const Pen& pen);

    const DashPattern& pattern() const { return pattern_; }

    /// Calls `fill(plotter, step)` for each of `steps` that the pen draws, where step 0 is `distance` along the path.
    void plot(auto plotter, Steps steps, Wide distance, auto fill) const
    {
        if (table_length_ == 0)
            return plot_long_dashes(plotter, steps, distance, fill);

        const int length = table_length_;
        const Wide start = steps.begin + distance;
        int from = static_cast<int>(start < length ? start : start % length);
        const int end = static_cast<int>(steps.end);
        for (int base = static_cast<int>(steps.begin) - from; base < end; base += length, from = 0) {
            const int to = std::min(length, end - base);
            if (has_odd_)
                for (int place = from; place < to; ++place)
                    fill(plotter.for_dash(is_odd_[place]), base + place);
            else
                for (int i = even_before_[from], last = even_before_[to]; i < last; ++i)
                    fill(plotter, base + even_places_[i]);
        }
    }

private:
    void plot_long_dashes(auto plotter, Steps steps, Wide distance, auto fill) const
    {
        for (auto dash = pattern_.at(steps.begin + distance); dash.begin < steps.end + distance;
             dash = pattern_.after(dash))
            for (Steps part = steps & (Steps{dash.begin, dash.end} + -distance);
                 (has_odd_ || !dash.odd()) && !part.empty(); ++part.begin)
                fill(plotter.for_dash(dash.odd()), static_cast<int>(part.begin));
    }

    DashPattern pattern_;
    bool has_odd_;
    /// Short dashes cost more to step through than to draw, so the pixels of some whole periods are listed. The table's
    /// length is zero if one period is too long for that.
    int table_length_ = 0;
    std::array<bool, 255> is_odd_;
    std::array<std::uint8_t, 255> even_places_;
    std::array<std::uint8_t, 256> even_before_;
};

} // namespace render::shape
