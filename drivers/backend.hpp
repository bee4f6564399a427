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

/// Where the server runs. It outlives server resets. A backend that cannot start throws, and says what to do.
class Backend : os::Pinned {
public:
    virtual ~Backend() = default;

    /// One for each screen.
    virtual std::vector<dix::Display*> displays() = 0;

    /// Called after each reset. The result is destroyed before the hub.
    virtual std::unique_ptr<InputSource> open_input(input::Hub& hub) = 0;

    /// The udev properties of the keyboards that name a layout: XKBLAYOUT and its kin.
    virtual std::map<std::string, std::string> keyboard_properties() { return {}; }

    /// The user pressed the keys for another virtual terminal.
    virtual void switch_vt(int number) = 0;
};

} // namespace drivers
