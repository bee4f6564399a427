#include "render/shapes.hpp"

#include "render/shape/ellipse.hpp"
#include "render/shape/thin_line.hpp"
#include "render/shape/wide_line.hpp"

#include <array>

namespace render {
namespace {

/// Calls `draw` with the rasteriser that suits the pen.
template <class Draw>
void with_lines(Painter& painter, const Pen& pen, Draw&& draw)
{
    if (pen.width == 0)
        draw(shape::ThinLines{painter, pen});
    else
        draw(shape::WideLines{painter, pen});
}

} // namespace

void draw_points(Painter& painter, std::span<const Point> points)
{
    Box hull;
    for (const Point point : points)
        hull = hull.hull(Box::at(point, {1, 1}));
    const Box box = hull & painter.bounds();
    painter.plot(box, [&](auto plot) {
        for (const Point point : points)
            if (box.contains(point))
                plot(point);
    });
}

void draw_polyline(Painter& painter, const Pen& pen, std::span<const Point> points)
{
    with_lines(painter, pen, [&](auto lines) { lines.draw_path(points); });
}

void draw_segments(Painter& painter, const Pen& pen, std::span<const Segment> segments)
{
    with_lines(painter, pen, [&](auto lines) {
        for (const auto& [from, to] : segments)
            lines.draw_path(std::array{from, to});
    });
}

void draw_rectangles(Painter& painter, const Pen& pen, std::span<const Box> rectangles)
{
    with_lines(painter, pen, [&](auto lines) {
        for (const auto& [x1, y1, x2, y2] : rectangles)
            lines.draw_path(std::array<Point, 5>{{{x1, y1}, {x2, y1}, {x2, y2}, {x1, y2}, {x1, y1}}});
    });
}

void draw_arcs(Painter& painter, const Pen& pen, std::span<const Arc> arcs)
{
    // Each arc is drawn as 64 chords.
    for (const Arc& arc : arcs) {
        const auto ellipse = shape::Ellipse::of(arc);
        const auto sweep = shape::Sweep::of(arc);
        std::array<Point, 65> points;
        for (int i = 0; i <= 64; ++i) {
            const auto [x, y] = ellipse.centre() + ellipse.radius(sweep.begin + sweep.extent() * i / 64.0);
            points[i] = {static_cast<int>(std::lround(x)), static_cast<int>(std::lround(y))};
        }
        draw_polyline(painter, pen, points);
    }
}

} // namespace render
