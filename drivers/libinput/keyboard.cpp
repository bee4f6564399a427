#include "drivers/libinput/part.hpp"

#include <linux/input-event-codes.h>

namespace drivers {
namespace {

/// X has no keycodes for these keys, so keymaps have their symbols on F20 to F23.
std::uint32_t within_x_range(std::uint32_t key)
{
    switch (key) {
    case KEY_MICMUTE: return KEY_F20;
    case KEY_TOUCHPAD_TOGGLE: return KEY_F21;
    case KEY_TOUCHPAD_ON: return KEY_F22;
    case KEY_TOUCHPAD_OFF: return KEY_F23;
    default: return key;
    }
}

class KeyboardPart : public Part {
public:
    KeyboardPart() { description.kind = input::DeviceKind::keyboard; }

    void handle(libinput_event* event) override
    {
        constexpr int keycode_offset = 8;
        if (libinput_event_get_type(event) != LIBINPUT_EVENT_KEYBOARD_KEY)
            return;
        auto* key = libinput_event_get_keyboard_event(event);
        port->key(static_cast<int>(within_x_range(libinput_event_keyboard_get_key(key))) + keycode_offset,
                  libinput_event_keyboard_get_key_state(key) == LIBINPUT_KEY_STATE_PRESSED);
    }
};

} // namespace

std::unique_ptr<Part> make_keyboard()
{
    return std::make_unique<KeyboardPart>();
}

} // namespace drivers
