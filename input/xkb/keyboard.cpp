#include "input/xkb/keyboard.hpp"

#include "input/source.hpp"

namespace input {

Keyboard::Keyboard(Device& device, const Keyboard*) : device_{device} {}

KeyboardState Keyboard::state() const
{
    return {};
}

void Keyboard::filter(Device& slave, int keycode, bool down)
{
    submit_key(slave, keycode, down);
}

void Keyboard::process(Event& event, const std::function<void(Event&)>& report)
{
    report(event);
}

void Keyboard::note_button(const Event&) {}

} // namespace input
