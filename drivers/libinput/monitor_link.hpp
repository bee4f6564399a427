#pragma once

#include "input/device/port.hpp"

namespace drivers {

/// Says which monitor a touchscreen or a pen display lies on.
struct PanelHint {
    /// udev's WL_OUTPUT can name the connector.
    std::string connector;
    bool is_built_in = false;
};

/// Describes a motion that the server has yet to hear of, in the screen's pixels.
struct PointerStep {
    bool is_absolute = false;
    double x = 0;
    double y = 0;
    render::Box limits;
};

/// Gives input devices what they need of the monitors.
class MonitorLink : os::Pinned {
public:
    virtual ~MonitorLink() = default;

    /// Returns the transform from fractions of the monitor's panel to fractions of the screen. It is the identity if
    /// the monitor is unknown or off.
    virtual input::Transform panel_to_screen(const PanelHint& hint) const = 0;

    /// Moves the cursor ahead of the server. Unlike the other functions, this one is called on the input thread.
    virtual void foresee(const PointerStep& step) = 0;
    /// Puts the cursor back where the server has it, now that the server has heard of every motion.
    virtual void catch_up() = 0;
};

} // namespace drivers
