#pragma once

#include "dix/property/atoms.hpp"
#include "dix/property/properties.hpp"
#include "input/device/device.hpp"

/// Between a driver's numbers and the bytes of a property.
namespace input::xi {

/// Null if the device's driver has none of that name.
const DriverProperty* find_driver_property(const Device& device, std::string_view name);

dix::PropertyValue initial_value(const DriverProperty& property, const dix::Atoms& atoms);

/// Throws BadAccess if it is read-only, BadMatch for another type or a device that is away, or BadValue.
void pass_to_driver(const DriverProperty& property, const dix::PropertyValue& value, const dix::Atoms& atoms);

} // namespace input::xi
