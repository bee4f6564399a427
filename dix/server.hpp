#pragma once

#include "dix/access/access_control.hpp"
#include "dix/dispatch/dispatcher.hpp"
#include "dix/dispatch/request_table.hpp"
#include "dix/property/atoms.hpp"
#include "dix/property/selections.hpp"
#include "dix/screen/screen.hpp"
#include "dix/screen/screen_saver.hpp"
#include "dix/settings.hpp"
#include "fonts/library.hpp"

namespace dix {

class Drawable;

/// What the core announces to the layers that it does not know.
struct Signals {
    /// The client is still there, but weak references to it are empty already: it selects and grabs nothing.
    os::Signal<Client&> client_closing;
    /// Its resources are about to be freed.
    os::Signal<Owner&> owner_leaving;
    /// The window and its inferiors have just stopped being viewable.
    os::Signal<Window&> window_hidden;
    /// The window is unmapped and has no children left, but is still in the tree.
    os::Signal<Window&> window_destroyed;
    /// Viewable windows have appeared, gone, or changed their place or shape.
    os::Signal<> tree_changed;
    /// Some window has another cursor, or some cursor other colours.
    os::Signal<> cursor_changed;
    /// Pixels within the box, in the drawable's coordinates, have been drawn.
    os::Signal<Drawable&, const render::Box&> drawable_damaged;
};

/// All state of the core protocol. A server reset destroys it and makes another.
class Server : os::Pinned {
public:
    Server(os::EventLoop& event_loop, Settings initial_settings, std::span<Display* const> displays);

    /// For the events that no one can opt out of.
    void broadcast(const wire::Event& event) const;

    os::EventLoop& loop;
    const Settings settings;
    Signals signals;
    AccessControl access;
    Atoms atoms;
    fonts::Library fonts;
    RequestTable requests;
    ResourceTable resources;
    std::vector<std::unique_ptr<Screen>> screens;
    Selections selections;
    ScreenSaver saver;
    Dispatcher dispatcher;

private:
    os::Subscription cleanup_;
};

} // namespace dix
