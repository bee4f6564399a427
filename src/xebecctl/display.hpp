#pragma once

#include "os/handle.hpp"
#include "render/region/geometry.hpp"

#include <cstdlib>
#include <optional>
#include <stdexcept>
#include <string>

#include <xcb/xcb.h>

namespace xebecctl {

template <class T>
using Owned = os::Handle<T, std::free>;

/// A connection to an X server, and one of its screens. Everything here throws std::runtime_error on failure.
class Display {
public:
    /// Without a name, it uses DISPLAY, or else this user's only server. It finds a server's private cookie by itself.
    explicit Display(const std::optional<std::string>& name);

    operator xcb_connection_t*() const { return connection_.get(); }
    const xcb_screen_t& screen() const { return *screen_; }
    xcb_window_t root() const { return screen_->root; }
    /// Returns the screen's box as it is now.
    render::Box bounds() const;

    void require(xcb_extension_t& extension) const;
    /// Waits for a request's reply, or for a checked request to be done. `failure` is the text to throw after an error.
    template <class Reply, class Cookie>
    Owned<Reply> reply(Reply* (*get)(xcb_connection_t*, Cookie, xcb_generic_error_t**), Cookie cookie,
                       const std::string& failure) const
    {
        xcb_generic_error_t* error = nullptr;
        Owned<Reply> answer{get(*this, cookie, &error)};
        settle(Owned<xcb_generic_error_t>{error}, failure);
        return answer;
    }
    void check(xcb_void_cookie_t cookie, const std::string& failure) const;
    void require_connection() const;

private:
    void settle(const Owned<xcb_generic_error_t>& error, const std::string& failure) const;

    os::Handle<xcb_connection_t, xcb_disconnect> connection_;
    const xcb_screen_t* screen_ = nullptr;
};

} // namespace xebecctl
