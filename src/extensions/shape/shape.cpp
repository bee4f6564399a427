#include "src/extensions/shape/shape.hpp"

#include "dix/dispatch/hold.hpp"
#include "dix/draw/regions.hpp"
#include "dix/window/tree.hpp"
#include "dix/window/tree_claims.hpp"
#include "src/extensions/extensions.hpp"

namespace extensions {
namespace {

namespace shape = x::shape;
using dix::Access;
using dix::Client;
using dix::Window;
using render::Region;

struct ShapeSelections : dix::EventSelections {};
struct ShapeCharges : std::array<dix::Charge, 3> {};
constexpr dix::EventSelections::Mask shape_notify = 1;

/// Shapes are kept within this, so that repeated offsets cannot overflow.
constexpr render::Box shape_limits{-(1 << 24), -(1 << 24), 1 << 24, 1 << 24};

auto member_for(shape::SK kind)
{
    return std::array{&dix::Shapes::bounding, &dix::Shapes::clip, &dix::Shapes::input}.at(
        static_cast<std::size_t>(kind));
}

void combine(Client& client, Window& window, shape::SK kind, shape::SO operation, Region source, render::Point offset)
{
    source.translate(offset);
    const std::optional<Region>& current = window.shapes.*member_for(kind);
    if (current && operation != shape::SO::set)
        require_combinable(client, *current, source);
    // A window without a shape acts as if its shape had no bounds, except when something is cut out of it.
    switch (operation) {
    case shape::SO::set: return set_shape(client, window, kind, source);
    case shape::SO::union_:
        return set_shape(client, window, kind, current ? std::optional{*current | source} : std::nullopt);
    case shape::SO::intersect: return set_shape(client, window, kind, current ? *current & source : source);
    case shape::SO::subtract: return set_shape(client, window, kind, shape_or_default(window, kind) - source);
    case shape::SO::invert: return set_shape(client, window, kind, current ? source - *current : Region{});
    }
}

shape::QueryVersionReply query_shape_version(Client&, const shape::QueryVersion&)
{
    return {1, 1};
}

void rectangles(Client& client, const shape::Rectangles& request)
{
    client.find<Window>(request.destination_window, Access::manage);
    Region region = region_of(client, request.rectangles, request.ordering);
    combine(client, client.find<Window>(request.destination_window, Access::manage), request.destination_kind,
            request.operation, std::move(region), {request.x_offset, request.y_offset});
}

void mask(Client& client, const shape::Mask& request)
{
    auto& window = client.find<Window>(request.destination_window, Access::manage);
    auto* bitmap = client.find_unless_none<dix::Pixmap>(request.source_bitmap, Access::read);
    if (!bitmap) {
        if (window.shapes.*member_for(request.destination_kind))
            set_shape(client, window, request.destination_kind, std::nullopt);
        return;
    }
    bitmap->require_format(window.screen(), 1);
    const auto read_bitmap = [&] {
        dix::Hold hold{client,
                       [&](dix::Claims& claims) { bitmap->claim(claims, bitmap->bounds(), render::Access::read); }};
        Region ones = region_of(client, *bitmap, &hold);
        // The change to the tree cannot pause, so a long one starts with a time slice of its own.
        if (constexpr std::size_t many_boxes = 1 << 16; ones.boxes().size() > many_boxes)
            hold.pause();
        return ones;
    };
    Region region = read_bitmap();
    // Another client may have destroyed either during a pause.
    auto& destination = client.find<Window>(request.destination_window, Access::manage);
    client.find<dix::Pixmap>(request.source_bitmap, Access::read);
    combine(client, destination, request.destination_kind, request.operation, std::move(region),
            {request.x_offset, request.y_offset});
}

void combine_windows(Client& client, const shape::Combine& request)
{
    auto& window = client.find<Window>(request.destination_window, Access::manage);
    const auto& source = client.find<Window>(request.source_window, Access::inspect);
    if (&source.screen() != &window.screen())
        throw x::BadMatch{};
    combine(client, window, request.destination_kind, request.operation, shape_or_default(source, request.source_kind),
            {request.x_offset, request.y_offset});
}

void offset(Client& client, const shape::Offset& request)
{
    auto& window = client.find<Window>(request.destination_window, Access::manage);
    std::optional<Region> region = window.shapes.*member_for(request.destination_kind);
    if (region)
        region->translate({request.x_offset, request.y_offset});
    set_shape(client, window, request.destination_kind, std::move(region));
}

shape::QueryExtentsReply query_extents(Client& client, const shape::QueryExtents& request)
{
    const auto& window = client.find<Window>(request.destination_window, Access::inspect);
    const render::Box bounding = shape_or_default(window, shape::SK::bounding).extents();
    const render::Box clip = shape_or_default(window, shape::SK::clip).extents();
    return {window.shapes.bounding.has_value(),
            window.shapes.clip.has_value(),
            bounding.x1,
            bounding.y1,
            bounding.width(),
            bounding.height(),
            clip.x1,
            clip.y1,
            clip.width(),
            clip.height()};
}

void select_input(Client& client, const shape::SelectInput& request)
{
    auto& window = client.find<Window>(request.destination_window, Access::inspect);
    if (request.enable > 1)
        throw x::BadValue{request.enable};
    window.attachments.get<ShapeSelections>().select(client, request.enable ? shape_notify : 0);
}

shape::InputSelectedReply input_selected(Client& client, const shape::InputSelected& request)
{
    const auto* selections =
        client.find<Window>(request.destination_window, Access::inspect).attachments.find<ShapeSelections>();
    return {selections && selections->of(client) != 0};
}

shape::GetRectanglesReply get_rectangles(Client& client, const shape::GetRectangles& request)
{
    const auto& window = client.find<Window>(request.window, Access::inspect);
    Region region = shape_or_default(window, request.source_kind);
    // Here, and nowhere else, X.Org leaves the right and bottom borders out of a default shape.
    if (!(window.shapes.*member_for(request.source_kind)))
        region &= render::Box{shape_limits.x1, shape_limits.y1, window.size().width, window.size().height};
    return {x::ClipOrdering::yx_banded, dix::rectangles_of(region)};
}

} // namespace

Region shape_or_default(const Window& window, shape::SK kind)
{
    return (window.shapes.*member_for(kind))
        .value_or(kind == shape::SK::clip ? window.bounds() : window.outer_bounds());
}

void set_shape(Client& client, Window& window, shape::SK kind, std::optional<Region> region)
{
    if (!window.parent())
        return;
    if (kind != shape::SK::input)
        client.await([&](dix::Claims& claims) { claim_window(claims, window); });
    const bool shaped = region.has_value();
    if (shaped)
        *region &= shape_limits;
    // The bounding and the clip shape are intersected at each change to the tree, which must not fail.
    if (const auto& other = kind == shape::SK::clip ? window.shapes.bounding : window.shapes.clip;
        shaped && other && kind != shape::SK::input)
        require_combinable(client, *region, *other);
    window.attachments.get<ShapeCharges>().at(static_cast<std::size_t>(kind)) =
        shaped ? charge_for(client, *region) : dix::Charge{};
    dix::reshape(window, member_for(kind), std::move(region));
    if (const auto* selections = window.attachments.find<ShapeSelections>()) {
        const render::Box box = shape_or_default(window, kind).extents();
        selections->deliver(shape_notify, shape::NotifyEvent{kind, window.id(), box.x1, box.y1, box.width(),
                                                             box.height(), dix::Time::now().timestamp(), shaped});
    }
}

void install_shape(Context& context)
{
    dix::RequestTable& table = context.server.requests;
    table.on(query_shape_version);
    table.on(rectangles);
    table.on(mask);
    table.on(combine_windows);
    table.on(offset);
    table.on(query_extents);
    table.on(select_input);
    table.on(input_selected);
    table.on(get_rectangles);
}

} // namespace extensions
