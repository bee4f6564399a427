#pragma once

#include "dix/property/atoms.hpp"
#include "dix/property/properties.hpp"
#include "input/device/device.hpp"

/// These functions convert between a driver's values and the bytes of a device property.
namespace input::xi {

/// Returns the driver's property of that name, or null if it has none.
const DriverProperty* find_driver_property(const Device& device, std::string_view name);

dix::PropertyValue initial_value(const DriverProperty& property, const dix::Atoms& atoms);

/// Passes a client's new value to the driver. Throws BadAccess if the property is read-only, BadMatch if the type or
/// format is wrong or the device is unavailable, or BadValue.
void pass_to_driver(const DriverProperty& property, const dix::PropertyValue& value, const dix::Atoms& atoms);

} // namespace input::xi
