#pragma once

#include "os/event_loop.hpp"

#include <string>
#include <vector>

#include <libudev.h>

namespace drivers {

using Udev = os::Handle<udev, udev_unref>;
using UdevDevice = os::Handle<udev_device, udev_device_unref>;

Udev open_udev();

/// Returns those of a seat's devices that have a device file, and a name that matches a pattern.
std::vector<UdevDevice> devices_of_seat(const std::string& seat, const char* subsystem, const char* pattern);

/// Calls back whenever udev announces something of a subsystem. The argument says whether a device file has come or
/// gone.
class DeviceWatch : os::Pinned {
public:
    DeviceWatch(os::EventLoop& loop, const char* subsystem, std::function<void(bool)> callback);

private:
    Udev context_ = open_udev();
    os::Handle<udev_monitor, udev_monitor_unref> monitor_;
    std::optional<os::Watch> watch_;
};

} // namespace drivers
