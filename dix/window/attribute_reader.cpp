#include "dix/window/attribute_reader.hpp"

#include "dix/colormap/colormap.hpp"
#include "dix/window/tree.hpp"

namespace dix {

std::uint32_t AttributeReader::device_events(std::uint32_t mask)
{
    using namespace x::event_mask;
    if (mask & ~(key_press | key_release | button_press | button_release | pointer_motion | button1_motion |
                 button2_motion | button3_motion | button4_motion | button5_motion | button_motion))
        throw x::BadValue{mask};
    return mask;
}

const WindowAttributes& AttributeReader::parent_of_same_depth() const
{
    if (parent->depth() != depth)
        throw x::BadMatch{};
    return parent->attributes;
}

Filling AttributeReader::tile(x::Id id) const
{
    auto& pixmap = client.find<Pixmap>(id, Access::read);
    pixmap.require_format(screen, depth);
    return {.kind = Filling::Kind::tile, .tile = share(&pixmap)};
}

Filling AttributeReader::background(x::Id id) const
{
    if (id != x::back_pixmap::none && id != x::back_pixmap::parent_relative)
        return tile(id);
    if (!parent)
        return default_root_attributes(screen).background;
    if (id == x::back_pixmap::none)
        return {};
    parent_of_same_depth();
    return {Filling::Kind::parent_relative};
}

Filling AttributeReader::border(x::Id id) const
{
    if (id != copy_from_parent)
        return tile(id);
    return parent ? parent_of_same_depth().border : default_root_attributes(screen).border;
}

Colormap* AttributeReader::colormap(x::Id id) const
{
    Colormap* colormap = parent ? parent->attributes.colormap.get() : nullptr;
    if (id != copy_from_parent)
        colormap = &client.find<Colormap>(id, Access::use);
    // Each visual belongs to one screen, so this checks the root too.
    if (!colormap || &colormap->visual() != &visual)
        throw x::BadMatch{};
    return colormap;
}

void NewWindow::choose_format(const Window& parent, x::WindowClass kind, int wanted_depth, x::Id visual_id)
{
    if (geometry.size.width == 0 || geometry.size.height == 0)
        throw x::BadValue{0};
    const bool input_only =
        kind == x::WindowClass::copy_from_parent ? parent.is_input_only() : kind == x::WindowClass::input_only;
    if (input_only ? wanted_depth != 0 || geometry.border_width != 0 : parent.is_input_only())
        throw x::BadMatch{};
    depth = input_only || wanted_depth != 0 ? wanted_depth : parent.depth();
    visual = visual_id == AttributeReader::copy_from_parent ? &parent.visual() : parent.screen().find_visual(visual_id);
    if (!visual || (depth != 0 && visual->depth != depth))
        throw x::BadMatch{};
}

} // namespace dix
