#pragma once

#include "dix/window/window.hpp"

/// These functions change the window tree, and send the events. Where there is a `requester`, another client that
/// redirects the parent's substructure is asked instead.
namespace dix {

/// Returns the attributes that a root window has until a client changes it.
WindowAttributes default_root_attributes(Screen& screen);
void show_root(Window& root);

/// Puts a new window on top of its siblings.
void add_to_tree(Window& window);
/// Unmaps and destroys a window whose ID is being freed, and frees its inferiors.
void dismantle(Window& window);
void destroy_children(Window& window);

void map_window(Window& window, const Client* requester);
void map_children(Window& window, const Client* requester);
void unmap_window(Window& window);
void unmap_children(Window& window);
void reparent_window(Window& window, Window& parent, render::Point position, const Client* requester);

/// Replaces one of the window's shapes.
void reshape(Window& window, std::optional<render::Region> Shapes::* shape, std::optional<render::Region> region);

void set_storage(Window& window, Storage storage);

/// Returns the client that wants to be asked before this window is mapped or configured for `requester`, or null if
/// there is none.
Client* redirector_of(const Window& window, const Client* requester);

/// Sends a structure event to those who watch the window, and to those who watch its parent's substructure.
template <class Event>
void notify_structure(const Window& window, Event event)
{
    event.event = event.window = window.id();
    window.selections.deliver(x::event_mask::structure_notify, event);
    event.event = window.parent()->id();
    window.parent()->selections.deliver(x::event_mask::substructure_notify, event);
}

} // namespace dix
