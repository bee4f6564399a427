#pragma once

#include "input/xi/xi.hpp"

namespace input::xi {

/// Returns the XInput 2 classes that describe a device to a client.
std::vector<DeviceClass> describe_classes(const Device& device, const Client& client);

/// Returns a device's XInput 2 type. A disabled slave counts as floating, since none of its events reach its master.
DeviceType type_of(const Device& device);
/// Returns the ID of a master's paired master or of an enabled slave's master, or zero if there is none.
int attachment_of(const Device& device);

} // namespace input::xi
