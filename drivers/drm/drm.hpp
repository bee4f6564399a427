#pragma once

#include "drivers/backend.hpp"
#include "os/event_loop.hpp"

namespace drivers {

struct ConsoleSettings {
    std::string seat;
    std::optional<int> vt;
    /// Empty for the first of the seat's cards that has a monitor.
    std::string device;
};

/// A monitor through DRM/KMS, with input from libinput, on a virtual terminal.
std::unique_ptr<Backend> open_drm(os::EventLoop& loop, const ConsoleSettings& settings);

} // namespace drivers
