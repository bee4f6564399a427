#include "src/extensions/render/drawing.hpp"
#include "src/extensions/render/requests.hpp"

#include <boost/container/small_vector.hpp>

namespace extensions::xrender {
namespace {

using namespace render;
using dix::Client;

void composite(Client& client, const xr::Composite& request)
{
    const Box box = Box::at({request.dst_x, request.dst_y}, {request.width, request.height});
    Drawing drawing{client, request.op, request.dst};
    drawing.set_source(request.src, Point{request.src_x, request.src_y} - box.corner());
    if (request.mask != x::none)
        drawing.set_mask(request.mask, Point{request.mask_x, request.mask_y} - box.corner());
    drawing.draw(std::span{&box, 1}, box);
}

void fill_rectangles(Client& client, const xr::FillRectangles& request)
{
    Color color = color_of(request.color);
    const bool is_opaque_over = request.op == xr::pict_op::over && color.alpha == opaque_white.alpha;
    Drawing drawing{client, is_opaque_over ? int{xr::pict_op::src} : request.op, request.dst};
    // X.Org stores the colour as a pixel of the format, which leaves the spare bits zero. GetImage shows them.
    if (const Picture& target = drawing.target(); drawing.op() == Operator::src && !target.attributes.alpha_map &&
                                                  target.state->format->pixel_format().alpha_bits() == 0)
        color.alpha = 0;
    drawing.set_source(color);

    boost::container::small_vector<Box, 32> boxes;
    boxes.reserve(request.rects.size());
    Box bounds;
    for (const x::Rectangle rectangle : request.rects)
        bounds = bounds.bounding_box(boxes.emplace_back(dix::box_of(rectangle)));
    drawing.draw(std::span<const Box>{boxes.data(), boxes.size()}, bounds);
}

/// Holds the trapezoids of a request, each with a box around it.
struct TrapezoidList {
    /// `add_shape(list, index)` adds the trapezoids of one shape. There can be millions, so this pauses. Nothing may
    /// have been looked up yet.
    TrapezoidList(Client& client, std::ptrdiff_t shapes, std::size_t parts, Point shift, const auto& add_shape)
        : parts_each{parts}, offset{shift}
    {
        trapezoids.reserve(parts * std::max<std::ptrdiff_t>(shapes, 0));
        extents.reserve(trapezoids.capacity());
        dix::Hold hold{client};
        for (std::ptrdiff_t index = 0; index < shapes; ++index) {
            add_shape(*this, index);
            if (index % 1024 == 1023)
                hold.pause_if_due();
        }
    }

    void add(const Trapezoid& trapezoid)
    {
        trapezoids.push_back(trapezoid);
        bounds = bounds.bounding_box(extents.emplace_back(extents_of(trapezoid) + offset));
    }

    std::size_t parts_each;
    Point offset;
    std::vector<Trapezoid> trapezoids;
    std::vector<Box> extents;
    Box bounds;
};

/// The source's place is given for the pixel that holds `anchor`.
void draw_polygons(Client& client, const auto& request, const TrapezoidList& list, const xr::Pointfix& anchor)
{
    Drawing drawing{client, request.op, request.dst};
    drawing.set_source(request.src, {request.src_x - floor_of(anchor.x), request.src_y - floor_of(anchor.y)});
    Polygons polygons{list.trapezoids, list.extents, list.parts_each,
                      drawing.target().attributes.poly_edge == xr::PolyEdge::sharp ? 1 : 8};
    if (auto* format = client.find_unless_none<Format>(request.mask_format, dix::Access::use)) {
        polygons.alpha_bits = format->pixel_format().alpha_bits();
        polygons.trapezoids_each = list.trapezoids.size();
    }
    drawing.draw(polygons, polygons_span_target(drawing.op()) ? drawing.target().drawable()->bounds() : list.bounds);
}

void trapezoids(Client& client, const xr::Trapezoids& request)
{
    const auto line_of = [](const xr::Linefix& line) { return FixedLine{point_of(line.p1), point_of(line.p2)}; };
    const auto add = [&](TrapezoidList& list, std::size_t index) {
        const xr::Trapezoid trapezoid = request.traps[index];
        list.add({trapezoid.top, trapezoid.bottom, line_of(trapezoid.left), line_of(trapezoid.right)});
    };
    const xr::Linefix edge = request.traps.empty() ? xr::Linefix{} : request.traps[0].left;
    draw_polygons(client, request, {client, std::ssize(request.traps), 1, {}, add},
                  edge.p1.y < edge.p2.y ? edge.p1 : edge.p2);
}

void draw_triangles(Client& client, const auto& request, std::ptrdiff_t count, auto triangle_at)
{
    const auto add = [&](TrapezoidList& list, std::size_t index) {
        const xr::Triangle triangle = triangle_at(index);
        for (const Trapezoid& half :
             split_triangle({point_of(triangle.p1), point_of(triangle.p2), point_of(triangle.p3)}))
            list.add(half);
    };
    draw_polygons(client, request, {client, count, 2, {}, add}, count > 0 ? triangle_at(0).p1 : xr::Pointfix{});
}

void triangles(Client& client, const xr::Triangles& request)
{
    draw_triangles(client, request, std::ssize(request.triangles), [&](std::size_t i) { return request.triangles[i]; });
}

void tri_strip(Client& client, const xr::TriStrip& request)
{
    const auto& points = request.points;
    draw_triangles(client, request, std::ssize(points) - 2,
                   [&](std::size_t i) { return xr::Triangle{points[i], points[i + 1], points[i + 2]}; });
}

void tri_fan(Client& client, const xr::TriFan& request)
{
    const auto& points = request.points;
    draw_triangles(client, request, std::ssize(points) - 2,
                   [&](std::size_t i) { return xr::Triangle{points[0], points[i + 1], points[i + 2]}; });
}

void add_traps(Client& client, const xr::AddTraps& request)
{
    const auto add = [&](TrapezoidList& list, std::size_t index) {
        const auto [top, bottom] = request.traps[index];
        list.add({top.y, bottom.y, {{top.l, top.y}, {bottom.l, bottom.y}}, {{top.r, top.y}, {bottom.r, bottom.y}}});
    };
    const TrapezoidList list{client, std::ssize(request.traps), 1, {request.x_off, request.y_off}, add};
    Drawing drawing{client, xr::pict_op::add, request.picture};
    const PixelFormat format = drawing.target().state->format->pixel_format();
    if (format.has_color())
        return;
    drawing.set_source(opaque_white);
    drawing.draw(Polygons{list.trapezoids, list.extents, 1, format.alpha_bits(), list.offset}, list.bounds);
}

} // namespace

void add_drawing_requests(dix::RequestTable& table)
{
    table.on(composite);
    table.on(fill_rectangles);
    table.on(trapezoids);
    table.on(triangles);
    table.on(tri_strip);
    table.on(tri_fan);
    table.on(add_traps);
}

} // namespace extensions::xrender
