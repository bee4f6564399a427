#include "dix/dispatch/hold.hpp"
#include "dix/draw/regions.hpp"
#include "dix/gc/gc.hpp"
#include "render/software/image.hpp"
#include "src/extensions/render/picture.hpp"
#include "src/extensions/shape/shape.hpp"
#include "src/extensions/xfixes/region.hpp"
#include "src/extensions/xfixes/requests.hpp"

namespace extensions::xfixes {
namespace {

using xrender::Picture;

const render::Region& read_region(Client& client, x::Id id)
{
    return client.find<Region>(id, Access::read).pixels();
}

std::optional<render::Region> read_region_unless_none(Client& client, x::Id id)
{
    return id == x::none ? std::nullopt : std::optional{read_region(client, id)};
}

void write_region(Client& client, x::Id id, const render::Region& pixels)
{
    client.find<Region>(id, Access::write).set(client, pixels);
}

void create_region(Client& client, const xf::CreateRegion& request)
{
    const auto id = client.unused_id(request.region);
    client.create<Region>(id, client, region_of(client, request.rectangles));
}

void create_from_bitmap(Client& client, const xf::CreateRegionFromBitmap& request)
{
    const auto id = client.unused_id(request.region);
    auto& bitmap = client.find<dix::Pixmap>(request.bitmap, Access::read);
    bitmap.require_format(bitmap.screen(), 1);
    client.create<Region>(id, client, region_of(client, bitmap));
}

void create_from_window(Client& client, const xf::CreateRegionFromWindow& request)
{
    const auto id = client.unused_id(request.region);
    const auto& window = client.find<Window>(request.window, Access::inspect);
    if (request.kind == x::shape::SK::input)
        throw x::BadValue{static_cast<int>(request.kind)};
    client.create<Region>(id, client, shape_or_default(window, request.kind));
}

void create_from_gc(Client& client, const xf::CreateRegionFromGC& request)
{
    const auto id = client.unused_id(request.region);
    const auto& clip = client.find<dix::GraphicsContext>(request.gc, Access::inspect).values().clip;
    if (!clip)
        throw x::BadMatch{};
    client.create<Region>(id, client, *clip);
}

void create_from_picture(Client& client, const xf::CreateRegionFromPicture& request)
{
    const auto id = client.unused_id(request.region);
    const auto& clip = client.find<Picture>(request.picture, Access::inspect).state->clip;
    if (!clip)
        throw x::BadMatch{};
    client.create<Region>(id, client, *clip);
}

void destroy_region(Client& client, const xf::DestroyRegion& request)
{
    client.destroy<Region>(request.region);
}

void set_region(Client& client, const xf::SetRegion& request)
{
    write_region(client, request.region, region_of(client, request.rectangles));
}

void copy_region(Client& client, const xf::CopyRegion& request)
{
    write_region(client, request.destination, read_region(client, request.source));
}

template <class Request, class Operation>
void combine_regions(Client& client, const Request& request)
{
    const render::Region& first = read_region(client, request.source1);
    const render::Region& second = read_region(client, request.source2);
    require_combinable(client, first, second);
    write_region(client, request.destination, Operation{}(first, second));
}

void invert_region(Client& client, const xf::InvertRegion& request)
{
    write_region(client, request.destination,
                 render::Region{dix::box_of(request.bounds)} - read_region(client, request.source));
}

void translate_region(Client& client, const xf::TranslateRegion& request)
{
    write_region(client, request.region, read_region(client, request.region).translated({request.dx, request.dy}));
}

void region_extents(Client& client, const xf::RegionExtents& request)
{
    write_region(client, request.destination, read_region(client, request.source).extents());
}

render::Region expanded(const Client& client, const render::Region& source, const xf::ExpandRegion& margins,
                        render::Pacer* pacer)
{
    std::vector<render::Box> boxes;
    for (const render::Box& box : source.boxes()) {
        const render::Box grown{box.x1 - margins.left, box.y1 - margins.top, box.x2 + margins.right,
                                box.y2 + margins.bottom};
        if (!boxes.empty() && boxes.back().y1 == grown.y1 && boxes.back().x2 >= grown.x1)
            boxes.back().x2 = grown.x2;
        else
            boxes.push_back(grown);
    }
    return region_of(client, boxes, pacer);
}

void expand_region(Client& client, const xf::ExpandRegion& request)
{
    const render::Region source = read_region(client, request.source);
    client.find<Region>(request.destination, Access::write);
    dix::Hold hold{client};
    const render::Region result = expanded(client, source, request, &hold);
    // Another client may have changed either region during a pause.
    const render::Region& latest = read_region(client, request.source);
    auto& destination = client.find<Region>(request.destination, Access::write);
    // X.Org leaves the destination as it is if the source is empty.
    if (!latest.empty())
        destination.set(client, latest == source ? result : expanded(client, latest, request, nullptr));
}

xf::FetchRegionReply fetch_region(Client& client, const xf::FetchRegion& request)
{
    const render::Region& region = read_region(client, request.region);
    return {dix::rectangle_of(region.extents()), dix::rectangles_of(region)};
}

void set_gc_clip(Client& client, const xf::SetGCClipRegion& request)
{
    dix::GcValues& values = client.find<dix::GraphicsContext>(request.gc, Access::manage).edit();
    auto clip = read_region_unless_none(client, request.region);
    values.clip = clip ? share_clip(client, std::move(*clip)) : nullptr;
    values.clip_origin = {request.x_origin, request.y_origin};
}

void set_window_shape(Client& client, const xf::SetWindowShapeRegion& request)
{
    auto& window = client.find<Window>(request.dest, Access::manage);
    auto shape = read_region_unless_none(client, request.region);
    if (shape)
        shape->translate({request.x_offset, request.y_offset});
    set_shape(client, window, request.dest_kind, std::move(shape));
}

void set_picture_clip(Client& client, const xf::SetPictureClipRegion& request)
{
    xrender::PictureState& state = *client.find<Picture>(request.picture, Access::manage).state;
    state.set_clip(client, read_region_unless_none(client, request.region));
    state.clip_origin = {request.x_origin, request.y_origin};
}

} // namespace

void add_region_requests(dix::RequestTable& table)
{
    table.on(create_region);
    table.on(create_from_bitmap);
    table.on(create_from_window);
    table.on(create_from_gc);
    table.on(create_from_picture);
    table.on(destroy_region);
    table.on(set_region);
    table.on(copy_region);
    table.on(combine_regions<xf::UnionRegion, std::bit_or<>>);
    table.on(combine_regions<xf::IntersectRegion, std::bit_and<>>);
    table.on(combine_regions<xf::SubtractRegion, std::minus<>>);
    table.on(invert_region);
    table.on(translate_region);
    table.on(region_extents);
    table.on(expand_region);
    table.on(fetch_region);
    table.on(set_gc_clip);
    table.on(set_window_shape);
    table.on(set_picture_clip);
}

} // namespace extensions::xfixes
