#pragma once

#include "dix/cursor/cursor.hpp"
#include "dix/dispatch/client.hpp"
#include "dix/window/window.hpp"

namespace dix {

/// Checks a value list against a window, which need not exist yet, and works out its attributes.
struct AttributeReader {
    static constexpr x::Id copy_from_parent = 0;
    static constexpr std::uint32_t input_only_attributes =
        x::cw::win_gravity | x::cw::event_mask | x::cw::dont_propagate | x::cw::override_redirect | x::cw::cursor;

    Client& client;
    Screen& screen;
    const Window* parent;
    const Visual& visual;
    int depth;

    WindowAttributes read(WindowAttributes attributes, std::uint32_t mask, const auto& list) const
    {
        if (depth == 0 && (mask & ~input_only_attributes))
            throw x::BadMatch{};
        if (list.background_pixmap)
            attributes.background = background(*list.background_pixmap);
        if (list.background_pixel)
            attributes.background = {Filling::Kind::pixel, *list.background_pixel};
        if (list.border_pixmap)
            attributes.border = border(*list.border_pixmap);
        if (list.border_pixel)
            attributes.border = {Filling::Kind::pixel, *list.border_pixel};
        attributes.bit_gravity = list.bit_gravity.value_or(attributes.bit_gravity);
        attributes.win_gravity = list.win_gravity.value_or(attributes.win_gravity);
        attributes.backing_store = list.backing_store.value_or(attributes.backing_store);
        attributes.backing_planes = list.backing_planes.value_or(attributes.backing_planes);
        attributes.backing_pixel = list.backing_pixel.value_or(attributes.backing_pixel);
        attributes.override_redirect = list.override_redirect.value_or(attributes.override_redirect);
        attributes.save_under = list.save_under.value_or(attributes.save_under);
        attributes.do_not_propagate = device_events(list.do_not_propogate_mask.value_or(attributes.do_not_propagate));
        if (list.colormap)
            attributes.colormap = colormap(*list.colormap);
        if (list.cursor)
            attributes.cursor = share(client.find_unless_none<Cursor>(*list.cursor, Access::use));
        return attributes;
    }

private:
    static std::uint32_t device_events(std::uint32_t mask);
    const WindowAttributes& parent_of_same_depth() const;
    Filling tile(x::Id id) const;
    Filling background(x::Id id) const;
    Filling border(x::Id id) const;
    Colormap* colormap(x::Id id) const;
};

/// Holds what CreateWindow, or a request with the same fields, asks for.
struct NewWindow {
    /// Throws the errors of CreateWindow.
    NewWindow(Client& client, const Window& parent, const auto& request)
        : geometry{{request.x, request.y}, {request.width, request.height}, request.border_width},
          event_mask{request.value_list.event_mask.value_or(0)}
    {
        choose_format(parent, request.class_, request.depth, request.visual);
        if (parent.nesting() >= client.account().limits().window_depth)
            client.account().refuse("-maxnesting");
        auto list = request.value_list;
        if (depth != 0 && !list.border_pixel)
            list.border_pixmap = list.border_pixmap.value_or(AttributeReader::copy_from_parent);
        if (depth != 0)
            list.colormap = list.colormap.value_or(AttributeReader::copy_from_parent);
        attributes =
            AttributeReader{client, parent.screen(), &parent, *visual, depth}.read({}, request.value_mask, list);
    }

    Geometry geometry;
    const Visual* visual = nullptr;
    /// The depth is zero for an InputOnly window.
    int depth = 0;
    WindowAttributes attributes;
    std::uint32_t event_mask;

private:
    void choose_format(const Window& parent, x::WindowClass kind, int wanted_depth, x::Id visual_id);
};

} // namespace dix
