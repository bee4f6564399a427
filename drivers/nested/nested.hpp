#pragma once

#include "drivers/headless/headless.hpp"
#include "os/event_loop.hpp"

namespace drivers {

/// Opens a window on the X server that DISPLAY names, with that server's keyboard, pointer and cursor. `on_closed` is
/// called when the user closes the window, or when that server goes away.
std::unique_ptr<Backend> open_nested(os::EventLoop& loop, const ScreenFormat& format, const std::string& title,
                                     const std::function<void()>& on_closed);

} // namespace drivers
