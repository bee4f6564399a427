#include "dix/draw/regions.hpp"
#include "dix/server.hpp"
#include "dix/window/window.hpp"
#include "src/extensions/render/filter.hpp"
#include "src/extensions/render/picture.hpp"
#include "src/extensions/render/requests.hpp"

namespace extensions::xrender {
namespace {

using dix::Access;
using dix::Client;

struct WindowWatch {
    os::Subscription destroyed;
};

std::shared_ptr<const PictureState> find_alpha_map(Client& client, x::Id id)
{
    const auto* picture = client.find_unless_none<Picture>(id, Access::write);
    if (picture && (!picture->drawable() || !picture->drawable()->as<dix::Pixmap>()))
        throw x::BadMatch{};
    return picture ? picture->state : nullptr;
}

std::optional<render::Region> find_clip(Client& client, x::Id id, const Picture& picture)
{
    if (!picture.drawable())
        throw x::BadDrawable{picture.id()};
    auto* bitmap = client.find_unless_none<dix::Pixmap>(id, Access::read);
    if (!bitmap)
        return std::nullopt;
    bitmap->require_format(picture.drawable()->screen(), 1);
    return region_of(client, *bitmap);
}

/// Of a value's four bytes, those beyond its type do not matter.
render::Point changed_origin(render::Point origin, std::optional<int> x, std::optional<int> y)
{
    return {static_cast<std::int16_t>(x.value_or(origin.x)), static_cast<std::int16_t>(y.value_or(origin.y))};
}

/// Changes nothing if it throws. Graphics exposures and dither have no effect, and imprecise polygons are precise.
void change(Client& client, Picture& picture, const auto& values)
{
    PictureAttributes attributes = picture.attributes;
    if (values.alphamap)
        attributes.alpha_map = find_alpha_map(client, *values.alphamap);
    for (const auto& boolean : {values.graphicsexposure, values.componentalpha})
        if (boolean > 1U)
            throw x::BadValue{*boolean};
    if (values.clipmask)
        picture.state->set_clip(client, find_clip(client, *values.clipmask, picture));

    picture.state->clip_origin = changed_origin(picture.state->clip_origin, values.clipxorigin, values.clipyorigin);
    attributes.alpha_origin = changed_origin(attributes.alpha_origin, values.alphaxorigin, values.alphayorigin);
    attributes.subwindow_mode = values.subwindowmode.value_or(attributes.subwindow_mode);
    attributes.poly_edge = values.polyedge.value_or(attributes.poly_edge);
    picture.attributes = std::move(attributes);
    if (values.repeat)
        picture.sampling.repeat = static_cast<render::Repeat>(*values.repeat);
    if (values.componentalpha)
        picture.sampling.component_alpha = *values.componentalpha != 0;
}

void create_picture(Client& client, const xr::CreatePicture& request)
{
    const auto id = client.unused_id(request.pid);
    auto& drawable = client.find<dix::Drawable>(request.drawable, Access::write);
    auto& format = client.find<Format>(request.format, Access::use);
    if (format.depth() != drawable.depth() || (format.colormap() && &format.colormap()->screen() != &drawable.screen()))
        throw x::BadMatch{};
    auto& picture = client.create<Picture>(id, drawable, format);
    try {
        change(client, picture, request.value_list);
    } catch (...) {
        client.server().resources.free(id);
        throw;
    }
}

void change_picture(Client& client, const xr::ChangePicture& request)
{
    change(client, client.find<Picture>(request.picture, Access::manage), request.value_list);
}

void set_clip_rectangles(Client& client, const xr::SetPictureClipRectangles& request)
{
    render::Region clip = region_of(client, request.rectangles);
    PictureState& state = *client.find<Picture>(request.picture, Access::manage).state;
    if (!state.drawable)
        throw xr::BadPicture{request.picture};
    state.set_clip(client, std::move(clip));
    state.clip_origin = {request.clip_x_origin, request.clip_y_origin};
}

void free_picture(Client& client, const xr::FreePicture& request)
{
    client.destroy<Picture>(request.picture);
}

// The matrix is never inverted. Clients get singular ones by rounding, and X.Org takes those, so they are no error.
void set_transform(Client& client, const xr::SetPictureTransform& request)
{
    constexpr int one = render::fixed_one;
    auto& picture = client.find<Picture>(request.picture, Access::manage);
    const xr::Transform& m = request.transform;
    if (m == xr::Transform{one, 0, 0, 0, one, 0, 0, 0, one})
        picture.sampling.transform.reset();
    else
        picture.sampling.transform = render::Transform{{{m.matrix11, m.matrix12, m.matrix13},
                                                        {m.matrix21, m.matrix22, m.matrix23},
                                                        {m.matrix31, m.matrix32, m.matrix33}}};
}

xr::QueryFiltersReply query_filters(Client& client, const xr::QueryFilters& request)
{
    constexpr std::uint16_t no_alias = 0xffff;
    client.find<dix::Drawable>(request.drawable, Access::inspect);
    xr::QueryFiltersReply reply;
    for (const NamedFilter& filter : filters) {
        const auto* first = std::ranges::find(filters, filter.kind, &NamedFilter::kind);
        reply.aliases.push_back(first == &filter ? no_alias : first - filters);
        reply.filters.push_back({std::string{filter.name}});
    }
    return reply;
}

void set_filter(Client& client, const xr::SetPictureFilter& request)
{
    auto& picture = client.find<Picture>(request.picture, Access::manage);
    render::Filter filter = find_filter(request.filter, request.values.to_vector());
    picture.filter_charge = client.charge(std::span{filter.parameters}.size_bytes());
    picture.sampling.filter = std::move(filter);
}

} // namespace

void add_picture_requests(dix::Server& server)
{
    server.resources.server_owner().attachments.get<WindowWatch>().destroyed =
        server.signals.window_destroyed.subscribe(free_pictures_of);
    dix::RequestTable& table = server.requests;
    table.on(create_picture);
    table.on(change_picture);
    table.on(set_clip_rectangles);
    table.on(free_picture);
    table.on(set_transform);
    table.on(query_filters);
    table.on(set_filter);
}

} // namespace extensions::xrender
