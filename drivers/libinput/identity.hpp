#pragma once

#include "drivers/libinput/input_rule.hpp"
#include "drivers/libinput/monitor_link.hpp"

#include <libinput.h>

namespace drivers {

/// Holds the information that udev and the kernel give about a libinput device.
struct InputIdentity {
    explicit InputIdentity(libinput_device* device);

    /// The kernel never reuses this path for another device.
    std::string system_path;
    std::string node;
    InputTraits traits;
    LayoutNames layout;
    bool has_eraser = false;
    /// This is set for a touchscreen or a pen display.
    std::optional<PanelHint> panel;
};

/// Returns what udev takes a device for, in words such as "touchpad".
std::vector<std::string> kind_names(udev_device* device);

} // namespace drivers
