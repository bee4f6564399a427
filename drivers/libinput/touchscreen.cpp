#include "drivers/libinput/part.hpp"

namespace drivers {
namespace {

class TouchscreenPart : public Part {
public:
    explicit TouchscreenPart(libinput_device* device)
    {
        // Screens that speak the kernel's older protocol do not say how many fingers they track.
        constexpr int usual_fingers = 10;
        const int fingers = libinput_device_touch_get_touch_count(device);
        description.touches = fingers > 0 ? std::min(fingers, 255) : usual_fingers;
        description.buttons = 7;
    }

    void handle(libinput_event* event) override
    {
        const auto type = libinput_event_get_type(event);
        if (type < LIBINPUT_EVENT_TOUCH_DOWN || type > LIBINPUT_EVENT_TOUCH_CANCEL)
            return;
        auto* touch = libinput_event_get_touch_event(event);
        const int slot = libinput_event_touch_get_slot(touch);
        // XInput cannot take a touch back, so one that turns out to be a palm just ends.
        if (type == LIBINPUT_EVENT_TOUCH_UP || type == LIBINPUT_EVENT_TOUCH_CANCEL)
            return port->touch(input::Phase::end, slot, 0, 0);
        port->touch(type == LIBINPUT_EVENT_TOUCH_DOWN ? input::Phase::begin : input::Phase::update, slot,
                    libinput_event_touch_get_x_transformed(touch, 1), libinput_event_touch_get_y_transformed(touch, 1));
    }
};

} // namespace

std::unique_ptr<Part> make_touchscreen(libinput_device* device)
{
    return std::make_unique<TouchscreenPart>(device);
}

} // namespace drivers
