#pragma once

#include "drivers/libinput/input_rule.hpp"

#include <libinput.h>

namespace drivers {

/// What udev and the kernel say of one of libinput's devices.
struct InputIdentity {
    explicit InputIdentity(libinput_device* device);

    /// The kernel never gives this to another device.
    std::string system_path;
    std::string node;
    InputTraits traits;
    LayoutNames layout;
    bool has_eraser = false;
};

} // namespace drivers
