#pragma once

#include "render/software/painter.hpp"

/// These functions draw the core protocol's lines, arcs and polygons. Coordinates are within 16 bits, as on the wire.
namespace render {

struct Segment {
    Point from;
    Point to;
};

/// Describes a part of the ellipse inscribed in a rectangle. Angles are in 64ths of a degree, anticlockwise from three
/// o'clock.
struct Arc {
    Point corner;
    Size size;
    int start = 0;
    int extent = 0;
};

void draw_points(Painter& painter, std::span<const Point> points);
void draw_polyline(Painter& painter, const Pen& pen, std::span<const Point> points);
void draw_segments(Painter& painter, const Pen& pen, std::span<const Segment> segments);
/// Outlines run through both (x1, y1) and (x2, y2).
void draw_rectangles(Painter& painter, const Pen& pen, std::span<const Box> rectangles);

void fill_polygon(Painter& painter, FillRule rule, std::span<const Point> points);
void fill_arcs(Painter& painter, ArcMode mode, std::span<const Arc> arcs);

} // namespace render
