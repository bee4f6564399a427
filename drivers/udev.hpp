#pragma once

#include "os/handle.hpp"

#include <string>
#include <vector>

#include <libudev.h>

namespace drivers {

using Udev = os::Handle<udev, udev_unref>;
using UdevDevice = os::Handle<udev_device, udev_device_unref>;

Udev open_udev();

/// Those of a seat's devices that have a device file, and a name that matches a pattern.
std::vector<UdevDevice> devices_of_seat(const std::string& seat, const char* subsystem, const char* pattern);

} // namespace drivers
