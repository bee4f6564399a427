#include "dix/dispatch/request_table.hpp"
#include "dix/draw/drawing.hpp"
#include "dix/draw/regions.hpp"
#include "dix/requests.hpp"
#include "dix/window/exposure.hpp"
#include "dix/window/pixel_moves.hpp"

namespace dix {
namespace {

using render::Box;
using render::Point;
using render::Region;

/// Returns the part of `missing` that X.Org exposes, which differs from the protocol in two ways: the GC's clip applies
/// without its origin, and an intricate region of a window becomes its bounding box.
Region exposed_part(const Client& client, const Drawing& drawing, const Region& missing)
{
    const auto& values = drawing.values;
    Region exposed = missing & drawing.drawable.canvas(values.subwindow_mode).clip;
    if (values.clip) {
        require_combinable(client, exposed, *values.clip);
        exposed &= *values.clip;
    }
    if (values.graphics_exposures && exposed.boxes().size() > most_exposures && drawing.drawable.as<Window>())
        return Region{exposed.extents()};
    return exposed;
}

/// `exposed` is where the source had nothing to give.
void report_exposed(Client& client, const Drawing& drawing, const Region& exposed, int opcode)
{
    if (auto* window = drawing.drawable.as<Window>())
        paint_background(*window, exposed);
    if (!drawing.values.graphics_exposures)
        return;
    const x::Id id = drawing.drawable.id();
    if (exposed.empty())
        client.send(x::NoExposureEvent{.drawable = id, .major_opcode = opcode});
    for_each_exposure(exposed, [&](const Box& box, int count) {
        client.send(x::GraphicsExposureEvent{id, box.x1, box.y1, box.width(), box.height(), 0, count, opcode});
    });
}

/// Finds what CopyArea or CopyPlane can copy, and accounts for what it cannot. `copy(hold, buffer, corner, area)`
/// copies, and returns a box around what it changed.
template <class Request>
void copy_with(Client& client, const Request& request, Drawable& source, Drawing& drawing, auto copy)
{
    const render::Canvas from = source.canvas(drawing.values.subwindow_mode);
    client.await_gpu(from.buffer);
    const Box wanted = Box::at({request.src_x, request.src_y}, {request.width, request.height});
    const Point shift = Point{request.dst_x, request.dst_y} - wanted.corner();
    Region available = from.clip & wanted;
    available.translate(shift);
    if (!available.is_box())
        require_combinable(client, available, drawing.canvas().clip);
    const Region missing = Region{wanted + shift} - available;
    const Region exposed = missing.empty() ? missing : exposed_part(client, drawing, missing);
    drawing.draw([&](Hold& hold) { return copy(hold, from.buffer, shift - from.origin, available); },
                 [&](Claims& claims) {
                     source.claim(claims, available.translated(-shift), render::Access::read);
                     drawing.drawable.claim(claims, exposed, render::Access::write);
                     if (const auto* window = drawing.drawable.as<Window>(); window && !exposed.empty())
                         claims.add_object(&background_source(*window).attributes.background, render::Access::read);
                 });
    report_exposed(client, drawing, exposed, Request::major_opcode);
}

/// Tells of a finished copy within one buffer, whose top left corner lies at `corner` of the drawable.
void announce_move(const Drawing& drawing, Point corner, const Region& area)
{
    const render::Canvas to = drawing.canvas();
    const auto [function, plane_mask] = drawing.values.op;
    if (const auto* listeners = PixelMoves::wanted_for(drawing.drawable.screen(), to.buffer);
        listeners && function == render::Function::copy && (~plane_mask & render::depth_mask(to.buffer.depth())) == 0)
        listeners->moved.emit((area & to.clip).translated(to.origin), corner + to.origin);
}

void copy_area(Client& client, const x::CopyArea& request)
{
    Drawing drawing{client, request.dst_drawable, request.gc};
    auto& source = client.find<Drawable>(request.src_drawable, Access::read);
    drawing.gc.require_format(source.screen(), source.depth());
    copy_with(client, request, source, drawing,
              [&](Hold& hold, const render::Buffer& buffer, Point corner, const Region& area) {
                  const Box touched =
                      drawing.renderer().copy(drawing.canvas(), buffer, corner, area, drawing.values.op, &hold);
                  if (!touched.empty() && &drawing.canvas().buffer == &buffer)
                      announce_move(drawing, corner, area);
                  return touched;
              });
}

void copy_plane(Client& client, const x::CopyPlane& request)
{
    Drawing drawing{client, request.dst_drawable, request.gc};
    auto& source = client.find<Drawable>(request.src_drawable, Access::read);
    source.require_pixels();
    if (&source.screen() != &drawing.drawable.screen())
        throw x::BadMatch{};
    if (!std::has_single_bit(request.bit_plane) || request.bit_plane > render::depth_mask(source.depth()))
        throw x::BadValue{request.bit_plane};
    copy_with(client, request, source, drawing,
              [&](Hold& hold, const render::Buffer& buffer, Point corner, const Region& area) {
                  return drawing.with_painter(
                      hold, drawing.values.op, drawing.values.plain_brush(),
                      [&](render::Painter& painter) { painter.copy_plane(buffer, request.bit_plane, corner, area); });
              });
}

void clear_area(Client& client, const x::ClearArea& request)
{
    auto& window = client.find<Window>(request.window, Access::write);
    window.require_pixels();
    const Box box{request.x, request.y, request.width == 0 ? window.size().width : request.x + request.width,
                  request.height == 0 ? window.size().height : request.y + request.height};
    const Region area = window.clips.inside & box;
    client.await([&](Claims& claims) {
        window.claim(claims, request.exposures ? Region{area.extents()} : area, render::Access::write);
    });
    if (request.exposures)
        expose(window, area);
    else
        paint_background(window, area);
}

} // namespace

void add_copy_requests(RequestTable& table)
{
    table.on(copy_area);
    table.on(copy_plane);
    table.on(clear_area);
}

} // namespace dix
