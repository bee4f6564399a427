#pragma once

#include "drivers/libinput/setting.hpp"

namespace drivers {

/// Implements one of the X devices that represent a libinput device. A keyboard with a touchpad has two parts, and so
/// does a tablet with an eraser.
class Part : os::Pinned {
public:
    virtual ~Part() = default;

    /// Receives every event of the libinput device, including those for other parts. It is called only while `port` is
    /// set.
    virtual void handle(libinput_event* event) = 0;
    virtual void let_go() { port->let_go(); }

    /// LibinputDevice adds what all parts have in common to this description, and puts the device's name before its
    /// name.
    input::DeviceDescription description;
    std::vector<Setting> settings;
    std::unique_ptr<input::Port> port;
};

std::unique_ptr<Part> make_keyboard();
/// Returns a pointer device, which also reports gestures if libinput recognises any for it.
std::unique_ptr<Part> make_pointer(libinput_device* device, bool is_touchpad);
std::unique_ptr<Part> make_touchscreen(libinput_device* device);
/// Returns a tablet's eraser or its stylus. The stylus also represents every other tool except the eraser.
std::unique_ptr<Part> make_pen(libinput_device* device, bool is_eraser);

} // namespace drivers
