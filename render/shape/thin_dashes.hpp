#pragma once

#include "render/shape/dashes.hpp"

#include <array>

namespace render::shape {

/// The steps from `begin` up to `end`.
struct Steps {
    Wide begin;
    Wide end;

    bool empty() const { return begin >= end; }
    Steps operator&(Steps other) const { return {std::max(begin, other.begin), std::min(end, other.end)}; }
    Steps operator+(Wide shift) const { return {begin + shift, end + shift}; }
    /// Step n becomes step -1 - n.
    Steps reversed() const { return {-end, -begin}; }
};

/// The dashes of a pen of width zero, which are counted in pixels.
class ThinDashes {
public:
    explicit ThinDashes(const Pen& pen);

    /// Calls `fill(plotter, step)` for each of `steps` that the pen draws, where step 0 is `distance` along the path.
    /// The odd dashes come first, so no two steps may be on one pixel.
    void plot(auto plotter, Steps steps, Wide distance, auto fill) const
    {
        if (has_odd_)
            plot_one_kind(plotter.odd(), true, steps, distance, fill);
        plot_one_kind(plotter, false, steps, distance, fill);
    }

private:
    void plot_one_kind(auto plotter, bool odd, Steps steps, Wide distance, auto fill) const
    {
        if (table_length_ == 0) {
            for (auto dash = pattern_.at(steps.begin + distance); dash.begin < steps.end + distance;
                 dash = pattern_.after(dash))
                for (Steps part = steps & (Steps{dash.begin, dash.end} + -distance); dash.odd() == odd && !part.empty();
                     ++part.begin)
                    fill(plotter, static_cast<int>(part.begin));
            return;
        }

        const int length = table_length_;
        const auto count_before = [&](int place) { return odd ? place - even_before_[place] : even_before_[place]; };
        const std::uint8_t* const places = places_[odd].data();
        const Wide start = steps.begin + distance;
        int from = static_cast<int>(start < length ? start : start % length);
        const int end = static_cast<int>(steps.end);
        for (int base = static_cast<int>(steps.begin) - from; base < end; base += length, from = 0)
            for (int i = count_before(from), last = count_before(std::min(length, end - base)); i < last; ++i)
                fill(plotter, base + places[i]);
    }

    DashPattern pattern_;
    bool has_odd_;
    /// Short dashes cost more to step through than to draw, so the pixels of some whole periods are listed, the even
    /// and the odd apart. Zero if one period is too long for that.
    int table_length_ = 0;
    std::array<std::array<std::uint8_t, 255>, 2> places_;
    std::array<std::uint8_t, 256> even_before_;
};

} // namespace render::shape
