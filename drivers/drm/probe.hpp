#pragma once

#include "drivers/drm/drm.hpp"

namespace drivers {

struct ProbeReport {
    std::string text;
    /// This is false if an obstacle would keep the server from starting or from being used.
    bool is_usable = true;
};

/// Describes the seat, its cards, GPUs and input devices, and what open_drm() would make of them. It takes no terminal,
/// asks no seat manager for control, and sets no mode. The text has no serial numbers or user names.
ProbeReport probe_console(const ConsoleSettings& settings);

} // namespace drivers
