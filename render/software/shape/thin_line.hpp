#pragma once

#include "render/software/shape/thin_dashes.hpp"
#include "render/software/shapes.hpp"

/// Lines of width zero have one pixel for each step along the major axis, which also measures their dashes.
namespace render::shape {

/// Draws a line that starts `distance` along its path, and returns its length.
int draw_thin_line(Painter& painter, const Pen& pen, const ThinDashes& dashes, const Segment& segment, bool with_last,
                   Wide distance = 0);

void draw_thin_segments(Painter& painter, const Pen& pen, std::span<const Segment> segments);
void draw_thin_path(Painter& painter, const Pen& pen, const ThinDashes& dashes, std::span<const Point> points);

} // namespace render::shape
