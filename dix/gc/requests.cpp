#include "dix/requests.hpp"

#include "dix/draw/regions.hpp"
#include "dix/font/font.hpp"
#include "dix/gc/gc.hpp"
#include "dix/server.hpp"

namespace dix {
namespace {

/// The renderer's enumerators have the protocol's numbers.
template <class T>
void assign(T& component, const auto& given)
{
    if (given)
        component = static_cast<T>(*given);
}

void apply_numbers(GcValues& values, const auto& list)
{
    assign(values.op.function, list.function);
    assign(values.op.plane_mask, list.plane_mask);
    assign(values.foreground, list.foreground);
    assign(values.background, list.background);
    assign(values.line_width, list.line_width);
    assign(values.line_style, list.line_style);
    assign(values.cap_style, list.cap_style);
    assign(values.join_style, list.join_style);
    assign(values.fill_style, list.fill_style);
    assign(values.fill_rule, list.fill_rule);
    assign(values.pattern_origin.x, list.tile_stipple_x_origin);
    assign(values.pattern_origin.y, list.tile_stipple_y_origin);
    assign(values.subwindow_mode, list.subwindow_mode);
    assign(values.graphics_exposures, list.graphics_exposures);
    assign(values.clip_origin.x, list.clip_x_origin);
    assign(values.clip_origin.y, list.clip_y_origin);
    assign(values.dash_offset, list.dash_offset);
    assign(values.arc_mode, list.arc_mode);
}

/// Changes nothing unless the whole list is good.
void apply(Client& client, const Screen& screen, int depth, GcValues& values, const auto& list)
{
    const auto pixmap = [&](std::optional<x::Id> id, int wanted_depth) {
        Pixmap* found = id ? &client.find<Pixmap>(*id, Access::read) : nullptr;
        if (found)
            found->require_format(screen, wanted_depth);
        return found;
    };
    Pixmap* tile = pixmap(list.tile, depth);
    Pixmap* stipple = pixmap(list.stipple, 1);
    const Font* font = list.font ? &client.find<Font>(*list.font, Access::use) : nullptr;
    Pixmap* clip_mask = list.clip_mask == x::none ? nullptr : pixmap(list.clip_mask, 1);
    if (list.dashes == 0)
        throw x::BadValue{0};

    if (list.clip_mask)
        values.clip = clip_mask ? share_clip(client, region_of(client, *clip_mask)) : nullptr;
    if (list.dashes)
        values.dashes.assign(2, *list.dashes);
    if (tile)
        values.tile = share(tile);
    if (stipple)
        values.stipple = share(stipple);
    if (font)
        values.font = font->face;
    apply_numbers(values, list);
}

void create_gc(Client& client, const x::CreateGC& request)
{
    const auto id = client.unused_id(request.cid);
    const auto& drawable = client.find<Drawable>(request.drawable, Access::inspect);
    drawable.require_pixels();
    GcValues values;
    apply(client, drawable.screen(), drawable.depth(), values, request.value_list);
    values.default_tile_pixel = values.foreground;
    client.create<GraphicsContext>(id, drawable.screen(), drawable.depth(), std::move(values));
}

void change_gc(Client& client, const x::ChangeGC& request)
{
    auto& gc = client.find<GraphicsContext>(request.gc, Access::manage);
    apply(client, gc.screen(), gc.depth(), gc.edit(), request.value_list);
}

void copy_gc(Client& client, const x::CopyGC& request)
{
    const auto& source = client.find<GraphicsContext>(request.src_gc, Access::inspect);
    auto& target = client.find<GraphicsContext>(request.dst_gc, Access::manage);
    target.require_format(source.screen(), source.depth());

    const GcValues& from = source.values();
    GcValues& to = target.edit();
    const auto copy = [&](std::uint32_t bit, auto& component, const auto& value) {
        if (request.value_mask & bit)
            component = value;
    };
    if (request.value_mask & x::gc::dash_list)
        to.dashes_charge = std::make_shared<Charge>(client.charge(from.dashes.size()));
    copy(x::gc::dash_list, to.dashes, from.dashes);
    copy(x::gc::function, to.op.function, from.op.function);
    copy(x::gc::plane_mask, to.op.plane_mask, from.op.plane_mask);
    copy(x::gc::foreground, to.foreground, from.foreground);
    copy(x::gc::background, to.background, from.background);
    copy(x::gc::line_width, to.line_width, from.line_width);
    copy(x::gc::line_style, to.line_style, from.line_style);
    copy(x::gc::cap_style, to.cap_style, from.cap_style);
    copy(x::gc::join_style, to.join_style, from.join_style);
    copy(x::gc::fill_style, to.fill_style, from.fill_style);
    copy(x::gc::fill_rule, to.fill_rule, from.fill_rule);
    copy(x::gc::tile, to.tile, from.tile);
    copy(x::gc::tile, to.default_tile_pixel, from.default_tile_pixel);
    copy(x::gc::stipple, to.stipple, from.stipple);
    copy(x::gc::tile_stipple_origin_x, to.pattern_origin.x, from.pattern_origin.x);
    copy(x::gc::tile_stipple_origin_y, to.pattern_origin.y, from.pattern_origin.y);
    copy(x::gc::font, to.font, from.font);
    copy(x::gc::subwindow_mode, to.subwindow_mode, from.subwindow_mode);
    copy(x::gc::graphics_exposures, to.graphics_exposures, from.graphics_exposures);
    copy(x::gc::clip_origin_x, to.clip_origin.x, from.clip_origin.x);
    copy(x::gc::clip_origin_y, to.clip_origin.y, from.clip_origin.y);
    copy(x::gc::clip_mask, to.clip, from.clip);
    copy(x::gc::dash_offset, to.dash_offset, from.dash_offset);
    copy(x::gc::arc_mode, to.arc_mode, from.arc_mode);
}

void set_dashes(Client& client, const x::SetDashes& request)
{
    GcValues& values = client.find<GraphicsContext>(request.gc, Access::manage).edit();
    if (request.dashes.empty() || std::ranges::count(request.dashes, 0) > 0)
        throw x::BadValue{0};
    std::vector<std::uint8_t> dashes{request.dashes.begin(), request.dashes.end()};
    if (dashes.size() % 2 == 1)
        dashes.insert(dashes.end(), request.dashes.begin(), request.dashes.end());
    values.dashes_charge = std::make_shared<Charge>(client.charge(dashes.size()));
    values.dashes = std::move(dashes);
    values.dash_offset = request.dash_offset;
}

void set_clip_rectangles(Client& client, const x::SetClipRectangles& request)
{
    client.find<GraphicsContext>(request.gc, Access::manage);
    auto clip = share_clip(client, region_of(client, request.rectangles, request.ordering));
    GcValues& values = client.find<GraphicsContext>(request.gc, Access::manage).edit();
    values.clip = std::move(clip);
    values.clip_origin = {request.clip_x_origin, request.clip_y_origin};
}

void free_gc(Client& client, const x::FreeGC& request)
{
    client.destroy<GraphicsContext>(request.gc);
}

} // namespace

void add_gc_requests(RequestTable& table)
{
    table.on(create_gc);
    table.on(change_gc);
    table.on(copy_gc);
    table.on(set_dashes);
    table.on(set_clip_rectangles);
    table.on(free_gc);
}

} // namespace dix
