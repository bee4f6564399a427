#include "input/pointer/crossing.hpp"

#include "input/input.hpp"
#include "input/pointer/cursor.hpp"
#include "input/routing/delivery.hpp"
#include "input/routing/window_path.hpp"
#include "os/out_of_memory.hpp"

namespace input {

void place_sprite(Device& device, Position position, int source_id)
{
    Sprite& sprite = device.sprite();
    sprite.position = position;
    dix::Window& previous = *std::exchange(sprite.window, &window_at(position));
    if (&previous != sprite.window) {
        announce_crossing(device, previous, *sprite.window, Mode::normal, source_id);
        os::unless_out_of_memory([&] { device.input.signals.window_entered.emit(device); });
    }
    show_cursor(device);
}

void confine_pointer(Device& device, const dix::Window& window)
{
    Sprite& sprite = device.sprite();
    sprite.physical = nearest_within(window, sprite.physical);
    place_sprite(device, nearest_within(window, sprite.position), device.id);
}

void announce_crossing(Device& device, dix::Window& from, dix::Window& to, Mode mode, int source_id)
try {
    if (&from == &to)
        return;
    if (device.is_master())
        device.sprite().last_entered = &to;
    Event event = device.event_now(EventType::leave);
    event.mode = mode;
    if (source_id != 0)
        event.source_id = source_id;
    for (const Dialect* dialect : device.input.dialects() | std::views::reverse) {
        walk_between(&from, &to, [&](const Step& step) {
            event.type = step.entering ? EventType::enter : EventType::leave;
            event.detail = static_cast<int>(step.detail);
            if (device.motion_hint.window == &step.window && step.detail != x::NotifyDetail::inferior)
                device.motion_hint = {};
            deliver_notification(*dialect, event, step.window, step.child);
        });
    }
} catch (const std::bad_alloc&) {
    // The end of a grab or of a window must not stop here.
    os::log_out_of_memory();
}

} // namespace input
