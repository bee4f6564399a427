#pragma once

#include "dix/screen/display.hpp"
#include "input/device/port.hpp"

#include <map>
#include <vector>

namespace drivers {

/// Feeds a backend's devices into the server for as long as it lives.
class InputSource : os::Pinned {
public:
    virtual ~InputSource() = default;
};

/// Provides the displays and input devices that the server runs on. It outlives server resets. A backend that cannot
/// start throws, and says what to do.
class Backend : os::Pinned {
public:
    virtual ~Backend() = default;

    /// Returns one display for each screen.
    virtual std::vector<dix::Display*> displays() = 0;

    /// Opens the input devices, and is called after each reset. The result is destroyed before the hub.
    virtual std::unique_ptr<InputSource> open_input(input::Hub& hub) = 0;

    /// Returns the udev properties of the keyboards that name a layout: XKBLAYOUT and the like.
    virtual std::map<std::string, std::string> keyboard_properties() { return {}; }

    /// Switches to another virtual terminal, because the user pressed the keys for it.
    virtual void switch_vt(int number) = 0;
};

} // namespace drivers
