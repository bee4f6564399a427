#include "drivers/libinput/part.hpp"

namespace drivers {
namespace {

class KeyboardPart : public Part {
public:
    KeyboardPart() { description.kind = input::DeviceKind::keyboard; }

    void handle(libinput_event* event) override
    {
        constexpr int keycode_offset = 8;
        if (libinput_event_get_type(event) != LIBINPUT_EVENT_KEYBOARD_KEY)
            return;
        auto* key = libinput_event_get_keyboard_event(event);
        port->key(static_cast<int>(libinput_event_keyboard_get_key(key)) + keycode_offset,
                  libinput_event_keyboard_get_key_state(key) == LIBINPUT_KEY_STATE_PRESSED);
    }
};

} // namespace

std::unique_ptr<Part> make_keyboard()
{
    return std::make_unique<KeyboardPart>();
}

} // namespace drivers
