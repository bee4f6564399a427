#pragma once

#include "render/region/geometry.hpp"
#include "tests/support/server.hpp"

#include <cstdlib>
#include <cstring>

#include <xcb/xcb.h>

namespace test {

template <class T>
using Owned = os::Handle<T, std::free>;

/// Sends a request and waits for its reply, which is null after an error: `REPLY(client, get_geometry, window)`.
#define REPLY(client, request, ...)                                                                                    \
    test::Owned<xcb_##request##_reply_t>(                                                                              \
        xcb_##request##_reply(client, xcb_##request(client __VA_OPT__(, ) __VA_ARGS__), nullptr))

/// The code of the error that a request without a reply gets, or 0: `ERROR_OF(client, map_window, window)`.
#define ERROR_OF(client, request, ...) (client).error_of(xcb_##request##_checked(client __VA_OPT__(, ) __VA_ARGS__))

/// The same for a request with a reply.
#define REPLY_ERROR_OF(client, request, ...)                                                                           \
    (client).error_of_reply(xcb_##request(client __VA_OPT__(, ) __VA_ARGS__).sequence)

/// An event, or the error of an unchecked request (code 0), as it was on the wire.
struct Event {
    std::vector<std::uint8_t> bytes;

    int code() const { return bytes[0] & 0x7f; }

    /// Not for generic events, into which libxcb's structures insert a field.
    template <class T>
    T as() const
    {
        T event{};
        std::memcpy(&event, bytes.data(), std::min(sizeof event, bytes.size()));
        return event;
    }
};

/// A libxcb connection, with what most tests need.
class Client {
public:
    explicit Client(const Server& server) : Client{server.display()} {}
    /// `cookie` is an MIT-MAGIC-COOKIE-1.
    explicit Client(const std::string& display, std::string cookie = "");

    operator xcb_connection_t*() const { return connection_.get(); }
    const xcb_screen_t& screen(int index = 0) const;
    xcb_window_t root() const { return screen().root; }
    std::uint32_t new_id() const { return xcb_generate_id(*this); }
    xcb_atom_t atom(const std::string& name) const;

    /// Waits until the server has handled all requests so far. Returns false if it has closed the connection.
    bool sync() const;
    int error_of(xcb_void_cookie_t cookie) const;
    int error_of_reply(unsigned sequence) const;

    /// All events that the server has made for this client up to now.
    std::vector<Event> events() const;
    /// Just their codes.
    std::vector<int> event_codes() const;
    /// Skips other events. Throws if none comes.
    Event wait_for_event(int code) const;

    /// An unmapped window with a plain background. Without a parent, it is a child of the root.
    xcb_window_t create_window(render::Box box, std::uint32_t background = 0, std::uint32_t events = 0,
                               xcb_window_t parent = XCB_NONE) const;
    /// The same, mapped.
    xcb_window_t show_window(render::Box box, std::uint32_t background = 0, std::uint32_t events = 0,
                             xcb_window_t parent = XCB_NONE) const;
    void select(xcb_window_t window, std::uint32_t events) const;

    bool exists(xcb_drawable_t drawable) const { return REPLY(*this, get_geometry, drawable) != nullptr; }

    void fill(xcb_drawable_t drawable, render::Box box, std::uint32_t pixel) const;
    /// Reads row by row from a drawable with 32 bits for each pixel. At depth 24 the unused byte is cleared.
    std::vector<std::uint32_t> pixels(xcb_drawable_t drawable, render::Box box) const;
    std::uint32_t pixel(xcb_drawable_t drawable, render::Point at) const
    {
        return pixels(drawable, render::Box::at(at, {1, 1})).at(0);
    }

    /// Through XTEST. Each returns once the server has acted.
    void key(int keycode, bool down) const;
    void button(int number, bool down) const;
    void move_pointer(render::Point to) const;

private:
    os::Handle<xcb_connection_t, xcb_disconnect> connection_;
};

} // namespace test
