#pragma once

#include "render/shape/dashes.hpp"
#include "render/shapes.hpp"

/// Lines of width zero have one pixel for each step along the major axis, which also measures their dashes.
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

/// Calls `draw` for each part of `steps` that the pen draws, with the painter set to that part's source.
template <class Draw>
void for_each_dash(Painter& painter, const Pen& pen, const DashPattern& dashes, Steps steps, Draw&& draw)
{
    if (pen.style == LineStyle::solid)
        return draw(steps);
    for (auto dash = dashes.at(steps.begin); dash.begin < steps.end; dash = dashes.after(dash)) {
        if (pen.style == LineStyle::double_dash)
            painter.use_odd_dash_source(dash.odd());
        else if (dash.odd())
            continue;
        draw(steps & Steps{dash.begin, dash.end});
    }
    painter.use_odd_dash_source(false);
}

/// Draws a line that starts `distance` along its path, and returns its length.
int draw_thin_line(Painter& painter, const Pen& pen, const DashPattern& dashes, const Segment& segment, bool with_last,
                   Wide distance = 0);
void draw_thin_path(Painter& painter, const Pen& pen, const DashPattern& dashes, std::span<const Point> points);

} // namespace render::shape
