#include "dix/dispatch/request_table.hpp"
#include "dix/draw/drawing.hpp"
#include "dix/requests.hpp"
#include "dix/server.hpp"

namespace dix {
namespace {

using render::Painter;

template <class T, class Convert>
auto converted(wire::List<T> list, Convert convert)
{
    std::vector<std::invoke_result_t<Convert, T>> result(list.size());
    std::ranges::transform(list, result.begin(), convert);
    return result;
}

std::vector<render::Point> absolute(wire::List<x::Point> points, x::CoordMode mode)
{
    if (mode == x::CoordMode::origin)
        return converted(points, [](x::Point point) { return render::Point{point.x, point.y}; });
    return converted(points, [last = render::Point{}](x::Point point) mutable {
        // Relative points add up in the 16 bits of a coordinate.
        return last = {static_cast<std::int16_t>(last.x + point.x), static_cast<std::int16_t>(last.y + point.y)};
    });
}

render::Segment segment_of(x::Segment segment)
{
    return {{segment.x1, segment.y1}, {segment.x2, segment.y2}};
}

render::Arc arc_of(x::Arc arc)
{
    return {{arc.x, arc.y}, {arc.width, arc.height}, arc.angle1, arc.angle2};
}

void poly_point(Client& client, const x::PolyPoint& request)
{
    const Drawing drawing{client, request.drawable, request.gc};
    drawing.paint(drawing.gc.values().op, drawing.gc.plain_brush(),
                  [&](Painter& painter) { draw_points(painter, absolute(request.points, request.coordinate_mode)); });
}

void poly_line(Client& client, const x::PolyLine& request)
{
    const Drawing drawing{client, request.drawable, request.gc};
    drawing.paint([&](Painter& painter) {
        draw_polyline(painter, drawing.gc.pen(), absolute(request.points, request.coordinate_mode));
    });
}

void poly_segment(Client& client, const x::PolySegment& request)
{
    const Drawing drawing{client, request.drawable, request.gc};
    drawing.paint(
        [&](Painter& painter) { draw_segments(painter, drawing.gc.pen(), converted(request.segments, segment_of)); });
}

void poly_rectangle(Client& client, const x::PolyRectangle& request)
{
    const Drawing drawing{client, request.drawable, request.gc};
    drawing.paint(
        [&](Painter& painter) { draw_rectangles(painter, drawing.gc.pen(), converted(request.rectangles, box_of)); });
}

void poly_arc(Client& client, const x::PolyArc& request)
{
    const Drawing drawing{client, request.drawable, request.gc};
    drawing.paint([&](Painter& painter) {
        client.server().stamps.draw(painter, drawing.gc.pen(), converted(request.arcs, arc_of));
    });
}

void fill_poly(Client& client, const x::FillPoly& request)
{
    const Drawing drawing{client, request.drawable, request.gc};
    drawing.paint([&](Painter& painter) {
        fill_polygon(painter, drawing.gc.values().fill_rule, absolute(request.points, request.coordinate_mode));
    });
}

void poly_fill_rectangle(Client& client, const x::PolyFillRectangle& request)
{
    Drawing{client, request.drawable, request.gc}.paint([&](Painter& painter) {
        for (const x::Rectangle rectangle : request.rectangles)
            painter.fill(box_of(rectangle));
    });
}

void poly_fill_arc(Client& client, const x::PolyFillArc& request)
{
    const Drawing drawing{client, request.drawable, request.gc};
    drawing.paint([&](Painter& painter) {
        client.server().stamps.fill(painter, drawing.gc.values().arc_mode, converted(request.arcs, arc_of));
    });
}

} // namespace

void add_shape_drawing_requests(RequestTable& table)
{
    table.on(poly_point);
    table.on(poly_line);
    table.on(poly_segment);
    table.on(poly_rectangle);
    table.on(poly_arc);
    table.on(fill_poly);
    table.on(poly_fill_rectangle);
    table.on(poly_fill_arc);
}

} // namespace dix
