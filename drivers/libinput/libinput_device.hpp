#pragma once

#include "input/port.hpp"

#include <libinput.h>

namespace drivers {

/// One of libinput's devices. To the server it is a keyboard, a pointer, or one of each.
class LibinputDevice : os::Pinned {
public:
    LibinputDevice(libinput_device* device, input::Hub& hub);

    void handle(libinput_event* event);

private:
    void handle_pointer(libinput_event_type type, libinput_event_pointer* event);

    os::Handle<libinput_device, libinput_device_unref> device_;
    std::unique_ptr<input::Port> keyboard_;
    std::unique_ptr<input::Port> pointer_;
};

} // namespace drivers
