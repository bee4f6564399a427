#include "dix/dispatch/request_table.hpp"
#include "dix/draw/drawing.hpp"
#include "dix/requests.hpp"
#include "dix/server.hpp"

namespace dix {
namespace {

using render::Painter;

constexpr std::size_t batch_size = 1024;

/// Calls `draw` with some at a time, and allocates nothing.
template <class T, class Convert>
void in_batches(wire::List<T> list, Convert convert, auto draw)
{
    using Item = std::invoke_result_t<Convert, T>;

    render::Uncleared<Item, batch_size> batch;
    for (std::size_t first = 0; first < list.size(); first += batch_size) {
        const std::size_t count = std::min(batch_size, list.size() - first);
        list.convert(first, count, batch.items, convert);
        draw(std::span<const Item>{batch.items, count});
    }
}

template <class T>
void in_batches(Painter& painter, wire::List<T> list, auto convert, auto draw)
{
    in_batches(list, convert, [&](auto items) {
        draw(items);
        painter.pace(16 * std::ssize(items));
    });
}

/// Calls `draw` with all at once, for items that depend on each other.
template <class T, class Convert>
void as_a_whole(Painter& painter, wire::List<T> list, Convert convert, auto draw)
{
    using Item = std::invoke_result_t<Convert, T>;
    if (list.size() <= batch_size)
        return in_batches(painter, list, convert, draw);
    std::vector<Item> all;
    all.reserve(list.size());
    in_batches(painter, list, convert, [&](auto items) { all.insert(all.end(), items.begin(), items.end()); });
    draw(std::span<const Item>{all});
}

constexpr auto point_of = [](x::Point point) { return render::Point{point.x, point.y}; };

/// Relative points add up in the 16 bits of a coordinate.
struct RelativePoints {
    render::Point last;

    render::Point operator()(x::Point point)
    {
        return last = {static_cast<std::int16_t>(last.x + point.x), static_cast<std::int16_t>(last.y + point.y)};
    }
};

void with_points(Painter& painter, wire::List<x::Point> points, x::CoordMode mode, auto draw)
{
    if (mode == x::CoordMode::origin)
        as_a_whole(painter, points, point_of, draw);
    else
        as_a_whole(painter, points, RelativePoints{}, draw);
}

constexpr auto segment_of = [](x::Segment line) { return render::Segment{{line.x1, line.y1}, {line.x2, line.y2}}; };

constexpr auto arc_of = [](x::Arc arc) {
    return render::Arc{{arc.x, arc.y}, {arc.width, arc.height}, arc.angle1, arc.angle2};
};

// Programs send these by the thousand with one shape each, so the calls that set a drawing up would take most of the
// time.
[[gnu::flatten]] void poly_point(Client& client, const x::PolyPoint& request)
{
    Drawing drawing{client, request.drawable, request.gc};
    drawing.paint(drawing.values.op, drawing.values.plain_brush(), [&](Painter& painter) {
        const auto draw = [&](auto points) { draw_points(painter, points); };
        if (request.coordinate_mode == x::CoordMode::origin)
            in_batches(painter, request.points, point_of, draw);
        else
            in_batches(painter, request.points, RelativePoints{}, draw);
    });
}

[[gnu::flatten]] void poly_line(Client& client, const x::PolyLine& request)
{
    Drawing drawing{client, request.drawable, request.gc};
    drawing.paint([&](Painter& painter) {
        with_points(painter, request.points, request.coordinate_mode,
                    [&](auto points) { draw_polyline(painter, drawing.values.pen(), points); });
    });
}

[[gnu::flatten]] void poly_segment(Client& client, const x::PolySegment& request)
{
    Drawing drawing{client, request.drawable, request.gc};
    drawing.paint([&](Painter& painter) {
        in_batches(painter, request.segments, segment_of,
                   [&](auto segments) { draw_segments(painter, drawing.values.pen(), segments); });
    });
}

void poly_rectangle(Client& client, const x::PolyRectangle& request)
{
    Drawing drawing{client, request.drawable, request.gc};
    drawing.paint([&](Painter& painter) {
        in_batches(painter, request.rectangles, box_of,
                   [&](auto boxes) { draw_rectangles(painter, drawing.values.pen(), boxes); });
    });
}

void poly_arc(Client& client, const x::PolyArc& request)
{
    Drawing drawing{client, request.drawable, request.gc};
    drawing.paint([&](Painter& painter) {
        as_a_whole(painter, request.arcs, arc_of,
                   [&](auto arcs) { client.server().arc_cache.draw(painter, drawing.values.pen(), arcs); });
    });
}

void fill_poly(Client& client, const x::FillPoly& request)
{
    Drawing drawing{client, request.drawable, request.gc};
    drawing.paint([&](Painter& painter) {
        with_points(painter, request.points, request.coordinate_mode,
                    [&](auto points) { fill_polygon(painter, drawing.values.fill_rule, points); });
    });
}

[[gnu::flatten]] void poly_fill_rectangle(Client& client, const x::PolyFillRectangle& request)
{
    Drawing drawing{client, request.drawable, request.gc};
    drawing.draw([&](Hold& hold) {
        render::Box touched;
        in_batches(request.rectangles, box_of, [&](auto boxes) {
            const GcValues& values = drawing.values;
            touched = touched.bounding_box(
                drawing.renderer().fill(drawing.canvas(), boxes, values.op, values.brush(), &hold));
            if (boxes.size() == batch_size)
                hold.pause_if_due();
        });
        return touched;
    });
}

void poly_fill_arc(Client& client, const x::PolyFillArc& request)
{
    Drawing drawing{client, request.drawable, request.gc};
    drawing.paint([&](Painter& painter) {
        in_batches(painter, request.arcs, arc_of,
                   [&](auto arcs) { client.server().arc_cache.fill(painter, drawing.values.arc_mode, arcs); });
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
