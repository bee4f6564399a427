#pragma once

#include "input/device/port.hpp"

#include <libinput.h>

namespace drivers {

/// Something about a device that clients can read, and perhaps change. Names and types are those of Xorg's libinput
/// driver, which desktops' settings panels know.
struct Setting {
    using Type = input::DriverProperty::Type;
    using Values = std::span<const double>;

    /// Without "libinput ".
    std::string name;
    Type type = Type::bytes;
    std::vector<double> values;
    /// Returns false, and changes nothing, for values that the device cannot have. Empty if it is read-only.
    std::function<bool(libinput_device*, Values)> apply;
    /// Whether `apply` checks the number of values itself.
    bool varies_in_length = false;
};

/// Whether they are all 0 or 1.
bool are_flags(Setting::Values values);

/// Those that libinput has for this device, at their defaults.
std::vector<Setting> library_settings(libinput_device* device);

} // namespace drivers
