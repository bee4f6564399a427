#pragma once

#include "input/device/port.hpp"

#include <libinput.h>

namespace drivers {

/// Describes a device setting that clients can read, and may be able to change. Names and types are those of Xorg's
/// libinput driver, because desktops' settings panels rely on them.
struct Setting {
    using Type = input::DriverProperty::Type;
    using Values = std::span<const double>;

    /// This is the property's name without the prefix "libinput ".
    std::string name;
    Type type = Type::bytes;
    std::vector<double> values;
    /// Applies new values. It returns false, and changes nothing, if the device does not support them. The function is
    /// empty if the setting is read-only.
    std::function<bool(libinput_device*, Values)> apply;
    /// If this is true, the number of values can vary, and `apply` checks it.
    bool varies_in_length = false;
};

/// Returns whether every value is 0 or 1.
bool are_flags(Setting::Values values);

/// Returns the settings that libinput supports for the device, with their default values.
std::vector<Setting> library_settings(libinput_device* device);

} // namespace drivers
