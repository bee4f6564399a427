#include "input/xkb/compiler/compiler.hpp"
#include "input/xkb/requests/requests.hpp"

#include <set>

namespace input::xkb {
namespace {

/// Throws the errors of SetGeometry. Clients index their own arrays with what it checks.
class GeometryCheck {
public:
    GeometryCheck(const Geometry& geometry, const dix::Atoms& atoms) : geometry_{geometry}, atoms_{atoms} {}

    void run() const
    {
        checked_name(atoms_, geometry_.name);
        if (geometry_.colors.size() < 2 || geometry_.shapes.empty())
            throw x::BadValue{0};
        color(geometry_.base_color);
        color(geometry_.label_color);
        require(geometry_.base_color != geometry_.label_color);
        std::set<x::Atom> shape_names;
        for (const x::xkb::Shape& each : geometry_.shapes) {
            require(shape_names.insert(atoms_.checked(each.name)).second);
            for (const int outline : {each.primary_ndx, each.approx_ndx})
                require(outline == no_outline || outline < std::ssize(each.outlines));
        }
        for (const x::xkb::Section& each : geometry_.sections)
            section(each);
        for (const x::xkb::Doodad& each : geometry_.doodads)
            doodad(each);
    }

private:
    static void require(bool holds)
    {
        if (!holds)
            throw x::BadMatch{};
    }

    void color(std::optional<int> index) const { require(index.value_or(0) < std::ssize(geometry_.colors)); }
    void shape(std::optional<int> index) const { require(index.value_or(0) < std::ssize(geometry_.shapes)); }

    void doodad(const x::xkb::Doodad& doodad) const
    {
        atoms_.checked(doodad.name);
        const auto& details = doodad.details;
        for (const auto index : {details.color, details.text_color, details.on_color, details.off_color})
            color(index);
        shape(details.shape);
        shape(details.indicator_shape);
    }

    void section(const x::xkb::Section& section) const
    {
        atoms_.checked(section.name);
        for (const x::xkb::Row& row : section.rows) {
            for (const x::xkb::Key& key : row.keys) {
                shape(key.shape_ndx);
                color(key.color_ndx);
            }
        }
        for (const x::xkb::Doodad& each : section.doodads)
            doodad(each);
        for (const x::xkb::Overlay& overlay : section.overlays) {
            checked_name(atoms_, overlay.name);
            for (const x::xkb::OverlayRow& row : overlay.rows)
                require(row.row_under < std::ssize(section.rows));
        }
    }

    const Geometry& geometry_;
    const dix::Atoms& atoms_;
};

x::xkb::GetGeometryReply describe(Geometry geometry)
{
    return {.name = geometry.name,
            .width_mm = geometry.width,
            .height_mm = geometry.height,
            .base_color_ndx = geometry.base_color,
            .label_color_ndx = geometry.label_color,
            .label_font = {geometry.label_font},
            .properties = std::move(geometry.properties),
            .colors = std::move(geometry.colors),
            .shapes = std::move(geometry.shapes),
            .sections = std::move(geometry.sections),
            .doodads = std::move(geometry.doodads),
            .key_aliases = std::move(geometry.aliases)};
}

x::xkb::GetGeometryReply get_geometry(const Call& call, const x::xkb::GetGeometry& request)
{
    const x::Atom name = checked_name(call.atoms(), request.name);
    auto reply = describe_geometry(call.keymap(), call.atoms());
    if (name != x::none && name != reply.name)
        reply = describe(standard_geometry(call.atoms()));
    return name == x::none || name == reply.name ? reply : x::xkb::GetGeometryReply{.name = name};
}

void set_geometry(const Call& call, const x::xkb::SetGeometry& request)
{
    Keymap keymap = call.keymap();
    keymap.geometry = std::make_shared<Geometry>(
        Geometry{request.name, request.width_mm, request.height_mm, request.base_color_ndx, request.label_color_ndx,
                 request.label_font, request.properties, request.colors, request.shapes, request.sections,
                 request.doodads, request.key_aliases.to_vector()});
    GeometryCheck{*keymap.geometry, call.atoms()}.run();
    const bool is_renamed = std::exchange(keymap.names.geometry, request.name) != request.name;
    call.keyboard().change_keymap(std::move(keymap));
    notify(call.keyboard(), event_type::names_notify, is_renamed ? name_detail::geometry : 0,
           x::xkb::NamesNotifyEvent{.changed = name_detail::geometry});
    announce_new_keyboard(call.keyboard(), x::xkb::nkn_detail::geometry);
}

} // namespace

x::xkb::GetGeometryReply describe_geometry(const Keymap& keymap, dix::Atoms& atoms)
{
    return describe(keymap.geometry ? *keymap.geometry : standard_geometry(atoms));
}

void add_geometry_requests(Input& input)
{
    serve(input, get_geometry);
    serve(input, set_geometry);
}

} // namespace input::xkb
