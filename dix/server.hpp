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
#include "render/software/arc_cache.hpp"

namespace dix {

class Drawable;

/// Holds what the core announces to the layers that it does not know.
struct Signals {
    /// The client is still there, but weak references to it are empty already: it selects and grabs nothing.
    os::Signal<Client&> client_closing;
    /// Listeners add what they would change if the owner's client closed, or if its resources were freed.
    os::Signal<Claims&, Owner&> claiming_close_down;
    /// The owner's resources are about to be freed.
    os::Signal<Owner&> owner_leaving;
    /// A client has closed, and all those left have said that the server need not stay up for them.
    os::Signal<> abandoned;
    /// An unmapped window has become its parent's child. A new window has no former parent.
    os::Signal<Window&, Window*> window_adopted;
    /// The window has a new size, and is about to be exposed. Its contents shift by this much, or are lost.
    os::Signal<Window&, std::optional<render::Point>> window_resized;
    /// The window and its inferiors have just stopped being viewable. Their pixels are still on the screen.
    os::Signal<Window&> window_hidden;
    /// The window is unmapped and has no children left, but is still in the tree.
    os::Signal<Window&> window_destroyed;
    /// Viewable windows have appeared, gone, or changed their place or shape.
    os::Signal<> tree_changed;
    /// The screen has another colormap installed, or a cell of that one may have another colour.
    os::Signal<const Screen&> colors_changed;
    /// Some window has another cursor, or some cursor other colours.
    os::Signal<> cursor_changed;
    /// Pixels within both the box and the canvas's clip have been drawn. Other drawables may share the buffer. If
    /// windows are drawn on that buffer, the pixels lie within the given one. Otherwise that is null.
    os::Signal<const render::Canvas&, const render::Box&, const Window*> canvas_damaged;
    /// Part of the window has been cleared or exposed.
    os::Signal<Window&, const render::Region&> background_painted;
};

/// Holds all state of the core protocol. A server reset destroys it and makes another.
class Server : os::Pinned {
public:
    Server(os::EventLoop& event_loop, Settings initial_settings, std::span<Display* const> displays);

    /// Tells the listeners to `canvas_damaged`, and checks that no paused request held those pixels.
    void announce_damage(const render::Canvas& canvas, const render::Box& box, const Window* window = nullptr)
    {
        if (!dispatcher.holds.is_empty())
            dispatcher.holds.note_drawn(canvas, box);
        signals.canvas_damaged.emit(canvas, box, window);
    }
    /// Makes all drawing so far visible in dma-bufs. Whatever tells a client that drawing is done must call this first.
    void flush_drawing() const;
    /// Sends an event to every client, for the events that no one can opt out of.
    void broadcast(const wire::Event& event) const;

    os::EventLoop& loop;
    const Settings settings;
    Signals signals;
    AccessControl access;
    Atoms atoms;
    fonts::Library fonts;
    render::ArcCache arc_cache;
    RequestTable requests;
    ResourceTable resources;
    std::vector<std::unique_ptr<Screen>> screens;
    Selections selections;
    ScreenSaver saver;
    Dispatcher dispatcher;

private:
    std::array<os::Subscription, 2> subscriptions_;
};

} // namespace dix
