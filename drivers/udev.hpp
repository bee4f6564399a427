#pragma once

#include "os/handle.hpp"

#include <stdexcept>

#include <libudev.h>

namespace drivers {

using Udev = os::Handle<udev, udev_unref>;

inline Udev open_udev()
{
    Udev context{udev_new()};
    if (!context)
        throw std::runtime_error{"cannot use udev"};
    return context;
}

} // namespace drivers
