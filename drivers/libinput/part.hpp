#pragma once

#include "drivers/libinput/setting.hpp"

namespace drivers {

/// One of the X devices that a libinput device is. A keyboard with a touchpad has two parts, and so has a tablet with
/// an eraser.
class Part : os::Pinned {
public:
    virtual ~Part() = default;

    /// Gets all of the device's events, and only while it has a port.
    virtual void handle(libinput_event* event) = 0;
    virtual void let_go() { port->let_go(); }

    /// Without what all parts have in common. The name is what follows the device's.
    input::DeviceDescription description;
    std::vector<Setting> settings;
    std::unique_ptr<input::Port> port;
};

std::unique_ptr<Part> make_keyboard();
/// With a touchpad's gestures.
std::unique_ptr<Part> make_pointer(libinput_device* device, bool is_touchpad);
std::unique_ptr<Part> make_touchscreen(libinput_device* device);
/// The stylus also stands for every other tool but the eraser.
std::unique_ptr<Part> make_pen(libinput_device* device, bool is_eraser);

} // namespace drivers
