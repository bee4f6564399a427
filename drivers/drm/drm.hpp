#pragma once

#include "drivers/backend.hpp"
#include "drivers/drm/output/monitor_rule.hpp"
#include "drivers/libinput/input_rule.hpp"
#include "os/event_loop.hpp"

namespace drivers {

struct ConsoleSettings {
    std::string seat;
    std::optional<int> vt;
    /// Empty for the first of the seat's cards that has a monitor, or else its first.
    std::string device;
    /// -keeptty: stay in the session of the terminal that the server was started from.
    bool keeps_terminal = false;
    /// Cleared by -novtswitch: on exit, go back to the terminal that was active at the start.
    bool switches_back = true;
    /// -sharevts: leave the terminals to the server of another seat.
    bool shares_terminals = false;
    std::vector<MonitorRule> monitors;
    std::vector<InputRule> input_rules;
    /// -background none: the screen starts with what the monitors showed.
    bool keeps_picture = false;
};

/// Monitors through DRM/KMS, with input from libinput, on a virtual terminal.
std::unique_ptr<Backend> open_drm(os::EventLoop& loop, const ConsoleSettings& settings);

} // namespace drivers
