#include "render/software/composite/polygons.hpp"
#include "src/extensions/render/drawing.hpp"
#include "src/extensions/render/requests.hpp"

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
    drawing.cover(box);
    if (drawing.copy_if_plain())
        return;
    drawing.paint([](Compositor& compositor, const Operand& source, const Operand& mask) {
        compositor.draw(source, mask, compositor.bounds());
    });
}

void fill_rectangles(Client& client, const xr::FillRectangles& request)
{
    pixman_color_t color = color_of(request.color);
    const bool is_opaque_over = request.op == PIXMAN_OP_OVER && color.alpha == opaque_white.alpha;
    Drawing drawing{client, is_opaque_over ? PIXMAN_OP_SRC : request.op, request.dst};
    // X.Org stores the colour as a pixel of the format, which leaves the spare bits zero. GetImage shows them.
    if (const Picture& target = drawing.target(); drawing.op() == PIXMAN_OP_SRC && !target.attributes.alpha_map &&
                                                  target.state->format->pixel_format().alpha_bits() == 0)
        color.alpha = 0;
    const auto solid = adopt(pixman_image_create_solid_fill(&color));
    const Operand source{.image = solid.get(), .is_uniform = true, .color = pixel_of(color)};
    drawing.paint_each(
        request.rects.size(), [&](std::size_t i) { drawing.cover(dix::box_of(request.rects[i])); },
        [&](Compositor& compositor, const Operand&, std::size_t i) {
            compositor.draw(source, {}, dix::box_of(request.rects[i]));
        });
}

/// Each polygon is `parts` trapezoids. The source's place is given for the pixel that holds `anchor`.
void draw_polygons(Client& client, const auto& request, std::span<const Trapezoid> trapezoids, std::size_t parts,
                   const xr::Pointfix& anchor)
{
    Drawing drawing{client, request.op, request.dst};
    drawing.set_source(request.src,
                       {request.src_x - pixman_fixed_to_int(anchor.x), request.src_y - pixman_fixed_to_int(anchor.y)});
    int alpha_bits = drawing.target().attributes.poly_edge == xr::PolyEdge::sharp ? 1 : 8;
    if (auto* format = client.find_unless_none<Format>(request.mask_format, dix::Access::use)) {
        alpha_bits = format->pixel_format().alpha_bits();
        parts = trapezoids.size();
    }
    std::vector<Box> extents(trapezoids.empty() ? 0 : trapezoids.size() / parts);
    const auto announce = [&](std::size_t polygon) {
        for (const Trapezoid& trapezoid : trapezoids.subspan(polygon * parts, parts)) {
            const Box box = extents_of(trapezoid);
            drawing.cover(box);
            extents[polygon] = extents[polygon].bounding_box(box);
        }
        if (polygons_span_target(drawing.op()))
            drawing.cover(drawing.limits());
    };
    drawing.paint_each(extents.size(), announce,
                       [&](Compositor& compositor, const Operand& source, std::size_t polygon) {
                           draw_polygon(compositor, source, trapezoids.subspan(polygon * parts, parts),
                                        extents[polygon], {}, alpha_bits);
                       });
}

void trapezoids(Client& client, const xr::Trapezoids& request)
{
    const auto line_of = [](const xr::Linefix& line) {
        return pixman_line_fixed_t{point_of(line.p1), point_of(line.p2)};
    };
    std::vector<Trapezoid> all;
    all.reserve(request.traps.size());
    for (const xr::Trapezoid trapezoid : request.traps)
        all.push_back({trapezoid.top, trapezoid.bottom, line_of(trapezoid.left), line_of(trapezoid.right)});
    const xr::Linefix edge = all.empty() ? xr::Linefix{} : request.traps[0].left;
    draw_polygons(client, request, all, 1, edge.p1.y < edge.p2.y ? edge.p1 : edge.p2);
}

void draw_triangles(Client& client, const auto& request, std::ptrdiff_t count, auto triangle_at)
{
    std::vector<Trapezoid> all;
    all.reserve(2 * std::max<std::ptrdiff_t>(count, 0));
    for (std::ptrdiff_t i = 0; i < count; ++i) {
        client.pause_if_due();
        const xr::Triangle triangle = triangle_at(i);
        for (const Trapezoid& half :
             split_triangle({point_of(triangle.p1), point_of(triangle.p2), point_of(triangle.p3)}))
            all.push_back(half);
    }
    draw_polygons(client, request, all, 2, count > 0 ? triangle_at(0).p1 : xr::Pointfix{});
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
    Drawing drawing{client, PIXMAN_OP_ADD, request.picture};
    const PixelFormat format = drawing.target().state->format->pixel_format();
    if (format.has_color())
        return;
    const Point offset{request.x_off, request.y_off};
    const auto trapezoid_at = [&](std::size_t index) {
        const auto [top, bottom] = request.traps[index];
        return Trapezoid{
            top.y, bottom.y, {{top.l, top.y}, {bottom.l, bottom.y}}, {{top.r, top.y}, {bottom.r, bottom.y}}};
    };
    const auto solid = adopt(pixman_image_create_solid_fill(&opaque_white));
    const Operand white{.image = solid.get(), .is_uniform = true, .color = ~Pixel{0}};
    std::vector<Box> extents(request.traps.size());
    drawing.paint_each(
        extents.size(), [&](std::size_t i) { drawing.cover(extents[i] = extents_of(trapezoid_at(i)) + offset); },
        [&](Compositor& compositor, const Operand&, std::size_t i) {
            draw_polygon(compositor, white, std::array{trapezoid_at(i)}, extents[i], offset, format.alpha_bits());
        });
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
