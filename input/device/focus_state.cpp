#include "input/device/focus_state.hpp"

#include "input/input.hpp"

namespace input {

FocusTarget FocusTarget::from_client(dix::Client& client, x::Id id, std::uint32_t last_special)
{
    if (id <= last_special && id != x::input_focus::parent)
        return {.special = id};
    auto& window = client.find<dix::Window>(id, dix::Access::manage);
    if (!window.is_viewable())
        throw x::BadMatch{};
    return {&window};
}

FocusTarget effective_focus(const Device& device)
{
    if (device.focus.target.id() != x::input_focus::follow_keyboard)
        return device.focus.target;
    return (device.master ? *device.master : device.input.core_keyboard()).focus.target;
}

dix::Window* focus_window(const Device& device)
{
    const FocusTarget focus = effective_focus(device);
    return focus.is_pointer_root() ? &device.sprite().position.screen->root() : focus.window;
}

dix::Window* key_source_window(const Device& device)
{
    dix::Window* focus = focus_window(device);
    dix::Window* pointer = device.sprite().window;
    return focus && focus->holds(*pointer) ? pointer : focus;
}

bool is_within_focus(const Device& keyboard, const dix::Window& window)
{
    const FocusTarget focus = effective_focus(keyboard);
    return focus.is_pointer_root() || (focus.window && focus.window->holds(window));
}

} // namespace input
