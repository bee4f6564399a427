#include "input/delivery.hpp"

#include "input/input.hpp"

namespace input {
namespace {

struct Outcome {
    /// Whether any client selects the event there, which ends propagation even if a grab keeps it from them.
    bool is_wanted = false;
    std::optional<Grab> receipt;
};

/// With a grab, only its client gets the event, and only in its dialect.
Outcome deliver_at(const Event& event, dix::Window& window, const dix::Window* child, const Grab* grab)
{
    Outcome outcome;
    for (const Dialect* dialect : event.device->input.dialects()) {
        const Mask filter = dialect->filter(event);
        if (filter == 0 || (grab && grab->dialect != dialect))
            continue;
        dialect->for_each_selection(window, *event.device, [&](dix::Client& client, Mask selected) {
            if (!(selected & filter))
                return;
            outcome.is_wanted = true;
            if (grab && grab->client != &client)
                return;
            dialect->send(client, event, window, child, selected);
            outcome.receipt = Grab{&client, &window, dialect, selected, dialect->wants_owner_events(selected)};
        });
        if (outcome.is_wanted)
            break;
    }
    return outcome;
}

bool is_blocked(const Event& event, const dix::Window& window)
{
    return std::ranges::any_of(event.device->input.dialects(), [&](const Dialect* dialect) {
        return (dialect->blocked(window, *event.device) & dialect->filter(event)) != 0;
    });
}

Outcome propagate(const Event& event, dix::Window* window, const dix::Window* last, const Grab* grab)
{
    for (const dix::Window* child = nullptr; window; child = window, window = window->parent()) {
        Outcome outcome = deliver_at(event, *window, child, grab);
        if (outcome.is_wanted || window == last || is_blocked(event, *window))
            return outcome;
    }
    return {};
}

std::optional<Grab> deliver_normally(const Event& event, const Grab* grab)
{
    const Device& device = *event.device;
    if (!event.is_key() || effective_focus(device).is_pointer_root())
        return propagate(event, device.sprite().window, nullptr, grab).receipt;
    dix::Window* focus = focus_window(device);
    if (!focus)
        return std::nullopt;
    const Outcome outcome = propagate(event, key_source_window(device), focus, grab);
    return outcome.is_wanted || grab ? outcome.receipt : deliver_at(event, *focus, nullptr, nullptr).receipt;
}

void deliver_in(const Dialect& dialect, const Event& event, dix::Window& window, const dix::Window* child)
{
    const Mask filter = dialect.filter(event);
    dialect.for_each_selection(window, *event.device, [&](dix::Client& client, Mask selected) {
        if (selected & filter)
            dialect.send(client, event, window, child, selected);
    });
}

} // namespace

std::optional<Grab> deliver(const Event& event)
{
    return deliver_normally(event, nullptr);
}

bool deliver_to_grab(const Grab& grab, const Event& event)
{
    if (grab.owner_events && deliver_normally(event, &grab))
        return true;
    if (!(grab.mask & grab.dialect->filter(event)))
        return false;
    send_to_grab_window(grab, event);
    return true;
}

void send_to_grab_window(const Grab& grab, const Event& event)
{
    const dix::Window* child = grab.window->child_towards(*event.device->sprite().window);
    grab.dialect->send(*grab.client, event, *grab.window, child, grab.mask);
}

void deliver_crossing(const Event& event, dix::Window& window, const dix::Window* child)
{
    const Device& device = *event.device;
    for (const Dialect* dialect : device.input.dialects() | std::views::reverse) {
        const auto& grab = device.grab;
        if (!grab) {
            deliver_in(*dialect, event, window, child);
        } else if (grab->dialect == dialect) {
            Mask selected = grab->window == &window ? grab->mask : 0;
            dialect->for_each_selection(window, device, [&](const dix::Client& client, Mask mask) {
                if (grab->owner_events && grab->client == &client)
                    selected |= mask;
            });
            if (selected & dialect->filter(event))
                dialect->send(*grab->client, event, window, child, selected);
        }
    }
}

void deliver_focus_event(const Event& event, dix::Window& window)
{
    for (const Dialect* dialect : event.device->input.dialects() | std::views::reverse)
        deliver_in(*dialect, event, window, nullptr);
}

} // namespace input
