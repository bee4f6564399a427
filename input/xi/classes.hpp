#pragma once

#include "input/xi/xi.hpp"

namespace input::xi {

/// What a device can do, as XInput 2 describes it.
std::vector<DeviceClass> describe_classes(const Device& device, const Client& client);

/// A disabled slave is shown as floating, since nothing of it reaches its master.
DeviceType type_of(const Device& device);
int attachment_of(const Device& device);

} // namespace input::xi
