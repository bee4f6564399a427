#include "render/shapes.hpp"

#include "render/shape/thin_arc.hpp"
#include "render/shape/thin_line.hpp"
#include "render/shape/wide_arc.hpp"
#include "render/shape/wide_line.hpp"

#include <array>

namespace render {
namespace {

using namespace shape;

void draw_path(Painter& painter, const Pen& pen, const DashPattern& dashes, std::span<const Point> points)
{
    if (pen.width == 0)
        draw_thin_path(painter, pen, dashes, points);
    else
        draw_wide_path(painter, pen, dashes, points);
}

/// A solid rectangle with square corners is four boxes.
void draw_frame(Painter& painter, int width, const Box& rectangle)
{
    const Box inner =
        Box{rectangle.x1 + width, rectangle.y1 + width, rectangle.x2, rectangle.y2} - Point{width / 2, width / 2};
    const Box outer = inner.grown(width);
    // Upright sides that overlap by up to half are drawn over each other, as on Xvfb.
    if (inner.height() <= 0 || rectangle.width() < width / 2)
        return painter.fill(outer);
    painter.fill(Box{outer.x1, outer.y1, outer.x2, inner.y1});
    painter.fill(Box{outer.x1, inner.y1, inner.x1, inner.y2});
    painter.fill(Box{inner.x2, inner.y1, outer.x2, inner.y2});
    painter.fill(Box{outer.x1, inner.y2, outer.x2, outer.y2});
}

} // namespace

void draw_points(Painter& painter, std::span<const Point> points)
{
    const Box hull = hull_of(points);
    const Box box = hull & painter.bounds();
    const bool is_all_within = box == hull;
    painter.plot(box, [=](auto plotter) {
        for (const Point point : points)
            if (is_all_within || box.contains(point))
                plotter.fill(plotter.place(point));
    });
}

void draw_polyline(Painter& painter, const Pen& pen, std::span<const Point> points)
{
    draw_path(painter, pen, DashPattern{pen}, points);
}

void draw_segments(Painter& painter, const Pen& pen, std::span<const Segment> segments)
{
    const DashPattern dashes{pen};
    for (const Segment& segment : segments) {
        if (pen.width == 0)
            draw_thin_line(painter, pen, dashes, segment, pen.cap != CapStyle::not_last);
        else
            draw_wide_path(painter, pen, dashes, std::array{segment.from, segment.to});
    }
}

void draw_rectangles(Painter& painter, const Pen& pen, std::span<const Box> rectangles)
{
    const DashPattern dashes{pen};
    for (const Box& rectangle : rectangles) {
        const auto [x1, y1, x2, y2] = rectangle;
        const bool square_corners = pen.width == 0 || pen.join == JoinStyle::miter;
        // Xvfb also gives corners to a rectangle without width, if the line width is one.
        const bool has_corners = y1 != y2 && (x1 != x2 || pen.width == 1);
        if (pen.style == LineStyle::solid && square_corners && has_corners)
            draw_frame(painter, std::max(pen.width, 1), rectangle);
        else
            draw_path(painter, pen, dashes, std::array<Point, 5>{{{x1, y1}, {x2, y1}, {x2, y2}, {x1, y2}, {x1, y1}}});
    }
}

void draw_arcs(Painter& painter, const Pen& pen, std::span<const Arc> arcs)
{
    if (pen.width == 0)
        draw_thin_arcs(painter, pen, arcs);
    else
        draw_wide_arcs(painter, pen, arcs);
}

} // namespace render
