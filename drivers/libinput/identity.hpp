#pragma once

#include "drivers/libinput/input_rule.hpp"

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
};

} // namespace drivers
