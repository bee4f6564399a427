#include "src/remote/desktop/devices.hpp"

#include "input/device/source.hpp"
#include "input/input.hpp"

namespace remote {

void Devices::key(std::uint32_t keysym, bool down)
{
    if (!keyboard_port_) {
        keyboard_port_ = input_.plug({.name = "Xebec VNC keyboard", .kind = input::DeviceKind::keyboard});
        if (!keyboard_port_)
            return;
        typist_.emplace(*input_.devices().back());
    }
    down ? typist_->press(keysym) : typist_->release(keysym);
}

void Devices::pointer(render::Point position, std::uint8_t buttons)
{
    if (!pointer_port_) {
        pointer_port_ = input_.plug({.name = "Xebec VNC pointer", .kind = input::DeviceKind::pointer});
        if (!pointer_port_)
            return;
        pointer_ = input_.devices().back().get();
    }
    dix::Screen* const screen = input_.server.screens.front().get();
    if (const input::Position& now = pointer_->sprite().physical; now.screen != screen || now.pixel() != position)
        move_pointer_to(*pointer_, {screen, static_cast<double>(position.x), static_cast<double>(position.y)});
    const unsigned changed = std::exchange(buttons_, buttons) ^ buttons;
    for (int bit = 0; bit < 8; ++bit)
        if (changed >> bit & 1)
            pointer_port_->button(bit + 1, buttons >> bit & 1);
}

} // namespace remote
