#pragma once

#include "render/shape/dashes.hpp"
#include "render/shapes.hpp"

namespace render::shape {

/// Draws lines of width zero: one pixel for each step along the major axis, which also measures the dashes.
class ThinLines {
public:
    ThinLines(Painter& painter, const Pen& pen) : painter_{painter}, pen_{pen}, dashes_{pen} {}

    void draw_path(std::span<const Point> points);

private:
    /// Draws a line that starts `distance` along its path, and returns its length.
    int draw_line(Point from, Point to, bool with_last, Wide distance);

    Painter& painter_;
    const Pen& pen_;
    DashPattern dashes_;
};

} // namespace render::shape
