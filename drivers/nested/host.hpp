#pragma once

#include "os/event_loop.hpp"
#include "os/signal.hpp"
#include "render/buffer/buffer.hpp"

#include <cstdlib>

#include <xcb/xcb.h>

namespace drivers {

template <class T>
using HostReply = os::Handle<T, std::free>;

/// Owns the connection to the X server on which a nested server is displayed.
class Host : os::Pinned {
public:
    /// Throws if there is no such server, or if its screen is not TrueColor.
    explicit Host(os::EventLoop& loop);

    operator xcb_connection_t*() const { return connection_.get(); }
    const xcb_screen_t& screen() const { return *screen_; }

    xcb_atom_t atom(std::string_view name) const;
    /// Returns the value of a property of the root window, or an empty string if there is no such property.
    std::string root_property(std::string_view name) const;
    /// Sends pixels of the drawable's depth, in as many requests as that takes.
    void put_image(xcb_drawable_t drawable, xcb_gcontext_t gc, const render::Buffer& image, render::Point corner);

    /// Sends the queued requests. Call it after making any.
    void flush();

    /// This is emitted for each event, except the key events of the host's auto-repeat.
    os::Signal<int, const xcb_generic_event_t&> event_received;
    os::Signal<> lost;

private:
    void read_events();

    os::Handle<xcb_connection_t, xcb_disconnect> connection_;
    const xcb_screen_t* screen_ = nullptr;
    std::optional<os::Watch> watch_;
    /// libxcb also reads while it writes, and those events leave the socket quiet.
    os::Timer after_writing_;
};

} // namespace drivers
