#include "input/routing/delivery.hpp"

#include "input/input.hpp"

namespace input {
namespace {

struct Outcome {
    /// Whether any client selects the event there, which ends propagation even if a grab keeps it from them.
    bool is_wanted = false;
    std::optional<Grab> receipt;
};

/// With a grab, only its client gets the event.
Outcome deliver_at(const Event& event, dix::Window& window, const dix::Window* child, const Grab* grab)
{
    Outcome outcome;
    for (const Dialect* dialect : event.device->input.dialects()) {
        const Mask filter = dialect->filter(event);
        if (filter == 0)
            continue;
        Mask selected_by_all = 0;
        dialect->for_each_selection(window, *event.device, [&](dix::Client& client, Mask selected) {
            selected_by_all |= selected;
            if (!(selected & filter))
                return;
            outcome.is_wanted = true;
            if (grab && grab->client != &client)
                return;
            dialect->send(client, event, window, child, selected);
            // Several XInput 2 clients can select a button press. The one that did so first gets the grab.
            if (!outcome.receipt)
                outcome.receipt = Grab{&client, &window, dialect, selected, dialect->wants_owner_events(selected)};
        });
        if (!outcome.receipt)
            continue;
        // As on X.Org, an implicit XInput 2 grab reports what any client selects on its window.
        if (dialect->kind() == Dialect::Kind::xi2)
            outcome.receipt->mask = selected_by_all;
        break;
    }
    return outcome;
}

bool stops_propagation(const Event& event, const dix::Window& window)
{
    return std::ranges::any_of(event.device->input.dialects(), [&](const Dialect* dialect) {
        return (dialect->do_not_propagate(window, *event.device) & dialect->filter(event)) != 0;
    });
}

Outcome propagate(const Event& event, dix::Window* window, const dix::Window* last, const Grab* grab)
{
    for (const dix::Window* child = nullptr; window; child = window, window = window->parent()) {
        Outcome outcome = deliver_at(event, *window, child, grab);
        if (outcome.is_wanted || window == last || stops_propagation(event, *window))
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

void deliver_notification(const Dialect& dialect, const Event& event, dix::Window& window, const dix::Window* child)
{
    const Device& device = *event.device;
    const auto& grab = device.grab;
    const auto offer = [&](dix::Client& client, Mask selected) {
        if (selected & dialect.filter(event))
            dialect.send(client, event, window, child, selected);
    };
    // As on X.Org, only an XInput 2 grab keeps XInput 2's crossings from other clients.
    if (!grab || event.is_focus() || (dialect.kind() == Dialect::Kind::xi2 && grab->dialect != &dialect)) {
        dialect.for_each_selection(window, device, offer);
    } else if (dialect.kind() == Dialect::Kind::xi2) {
        // That grab hears of every window's crossings, with or without owner-events.
        if (grab->client)
            offer(*grab->client, grab->mask);
    } else {
        Mask selected = grab->dialect == &dialect && grab->window == &window ? grab->mask : 0;
        dialect.for_each_selection(window, device, [&](const dix::Client& client, Mask mask) {
            if (grab->owner_events && grab->client == &client)
                selected |= mask;
        });
        if (grab->client)
            offer(*grab->client, selected);
    }
}

} // namespace input
