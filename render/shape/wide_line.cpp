#include "render/shape/wide_line.hpp"

namespace render::shape {
namespace {

struct Line {
    Position from;
    Position to;
    Direction direction;

    Face start() const { return {from, -direction}; }
    Face end() const { return {to, direction}; }
};

/// Visits the lines of a path that have a length.
template <class Visitor>
void for_each_line(std::span<const Point> points, Visitor&& visit)
{
    for (std::size_t i = 1; i < points.size(); ++i)
        if (points[i - 1] != points[i])
            visit(Line{Position::of(points[i - 1]), Position::of(points[i]),
                       Direction::between(points[i - 1], points[i])});
}

void add_solid(Stroke& stroke, std::span<const Point> points)
{
    std::optional<Face> first;
    Face last;
    for_each_line(points, [&](const Line& line) {
        stroke.add_body(line.from, line.start(), line.end());
        if (first)
            stroke.add_join(last, line.start());
        else
            first = line.start();
        last = line.end();
    });
    if (!first) {
        stroke.add_dot(Position::of(points.front()));
    } else if (points.front() == points.back()) {
        stroke.add_join(last, *first);
    } else {
        stroke.add_cap(*first);
        stroke.add_cap(last);
    }
}

} // namespace

void WideLines::draw_path(std::span<const Point> points)
{
    if (points.empty())
        return;
    Box hull;
    for (const Point point : points)
        hull = hull.hull(Box::at(point, {1, 1}));
    Stroke stroke{painter_, pen_, hull,
                  points.size() == 2 && pen_.style == LineStyle::solid && pen_.cap != CapStyle::round};
    if (!stroke.bounds().empty())
        add_solid(stroke, points);
}

} // namespace render::shape
