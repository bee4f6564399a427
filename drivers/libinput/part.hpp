#pragma once

#include "drivers/libinput/setting.hpp"

namespace drivers {

/// Describes how an event moves the pointer, in the units of Port::move_by() or Port::move_to().
struct Movement {
    bool is_absolute = false;
    double x = 0;
    double y = 0;
};

/// Implements one of the X devices that represent a libinput device. A keyboard with a touchpad has two parts, and so
/// does a tablet with an eraser.
class Part : os::Pinned {
public:
    virtual ~Part() = default;

    /// Receives every event of the libinput device, including those for other parts. It is called only while `port` is
    /// set.
    virtual void handle(libinput_event* event) = 0;
    /// Returns how handle() will move the pointer for this event. It is called on the input thread.
    virtual std::optional<Movement> movement(libinput_event*) const { return std::nullopt; }
    virtual void let_go() { port->let_go(); }

    /// LibinputDevice adds what all parts have in common to this description, and puts the device's name before its
    /// name.
    input::DeviceDescription description;
    std::vector<Setting> settings;
    std::unique_ptr<input::Port> port;
    /// This is what the port said after the last event, kept for the input thread.
    input::Steering steering;
};

std::unique_ptr<Part> make_keyboard();
/// Returns a pointer device, which also reports gestures if libinput recognises any for it.
std::unique_ptr<Part> make_pointer(libinput_device* device, bool is_touchpad);
std::unique_ptr<Part> make_touchscreen(libinput_device* device);
std::unique_ptr<Part> make_pad(libinput_device* device);

} // namespace drivers
