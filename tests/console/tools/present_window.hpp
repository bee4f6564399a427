#pragma once

#include "os/handle.hpp"

#include <cstdlib>
#include <stdexcept>
#include <string>

#include <xcb/present.h>

namespace tools {

template <class T>
using Reply = os::Handle<T, std::free>;

inline void require(bool holds, const std::string& what)
{
    if (!holds)
        throw std::runtime_error{"not so: " + what};
}

/// A connection with one window, which hears of Present's completions.
struct PresentWindow : os::Pinned {
    static constexpr int side = 64;

    PresentWindow(int x, int y)
    {
        if (xcb_connection_has_error(connection))
            throw std::runtime_error{"cannot connect"};
        const xcb_window_t root = xcb_setup_roots_iterator(xcb_get_setup(connection)).data->root;
        xcb_create_window(connection, 0, id, root, x, y, side, side, 0, XCB_WINDOW_CLASS_INPUT_OUTPUT, 0, 0, nullptr);
        xcb_map_window(connection, id);
        xcb_present_select_input(connection, xcb_generate_id(connection), id, XCB_PRESENT_EVENT_MASK_COMPLETE_NOTIFY);
    }
    ~PresentWindow() { xcb_disconnect(connection); }

    xcb_present_complete_notify_event_t next_completion() const
    {
        xcb_flush(connection);
        const Reply<xcb_generic_event_t> event{xcb_wait_for_event(connection)};
        if (!event || event->response_type != XCB_GE_GENERIC)
            throw std::runtime_error{"a request failed"};
        return *reinterpret_cast<const xcb_present_complete_notify_event_t*>(event.get());
    }

    /// Waits for it, if it is still to come.
    xcb_present_complete_notify_event_t frame(std::uint64_t msc) const
    {
        xcb_present_notify_msc(connection, id, 0, msc, 0, 0);
        return next_completion();
    }

    xcb_connection_t* connection = xcb_connect(nullptr, nullptr);
    xcb_window_t id = xcb_generate_id(connection);
};

} // namespace tools
