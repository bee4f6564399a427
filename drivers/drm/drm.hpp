#pragma once

#include "drivers/backend.hpp"
#include "drivers/drm/output/monitor_rule.hpp"
#include "drivers/gpu/gpu_settings.hpp"
#include "drivers/libinput/input_rule.hpp"
#include "os/event_loop.hpp"

namespace drivers {

struct ConsoleSettings {
    std::string seat;
    std::optional<int> vt;
    /// If this is empty, the screen spans all of the seat's cards.
    std::string device;
    /// The depth is 24 or 30.
    int depth = 24;
    /// If this is true, a program that fills a monitor can have it wait for each frame.
    bool varies_refresh = false;
    /// With -keeptty, the server stays in the session of the terminal that it was started from.
    bool keeps_terminal = false;
    /// Unless -novtswitch clears this, the server goes back on exit to the terminal that was active at the start.
    bool switches_back = true;
    /// With -sharevts, the server leaves the terminals to the server of another seat.
    bool shares_terminals = false;
    std::vector<MonitorRule> monitors;
    std::vector<InputRule> input_rules;
    /// With -background none, the screen starts with what the monitors displayed.
    bool keeps_picture = false;
    GpuSettings gpu;
};

/// Opens a backend that drives monitors through DRM/KMS, with input from libinput, on a virtual terminal.
std::unique_ptr<Backend> open_drm(os::EventLoop& loop, const ConsoleSettings& settings);

} // namespace drivers
