#include "input/grab.hpp"

#include "input/input.hpp"

namespace input {
namespace {

using Flow = ActiveGrab::Flow;

ActiveGrab* grab_of(Device* device, const dix::Client* client)
{
    return device && device->grab && device->grab->client == client ? &*device->grab : nullptr;
}

bool is_frozen_by(Device& device, const dix::Client* client)
{
    const ActiveGrab* own = grab_of(&device, client);
    const ActiveGrab* paired = grab_of(device.paired(), client);
    return (own && own->flow == Flow::frozen) || (paired && paired->holds_paired);
}

/// Lifts both freezes that a client can have on a device, and says what is to happen next.
void thaw(Device& device, const dix::Client* client, Flow flow)
{
    if (ActiveGrab* own = grab_of(&device, client)) {
        own->flow = flow;
        own->frozen_by.reset();
    }
    if (ActiveGrab* paired = grab_of(device.paired(), client))
        paired->holds_paired = false;
}

} // namespace

x::GrabStatus grab_device(Device& device, const Grab& grab, dix::Time time)
{
    const dix::Client* client = grab.client.get();
    if (device.grab && (device.grab->client != client || device.grab->dialect != grab.dialect))
        return x::GrabStatus::already_grabbed;
    if (!grab.window->is_viewable() || !can_confine(grab))
        return x::GrabStatus::not_viewable;
    if (!time.is_between_now_and(device.last_grab_time))
        return x::GrabStatus::invalid_time;
    if (const Device* paired = device.paired();
        paired && paired->grab && paired->grab->holds_paired && paired->grab->client != client)
        return x::GrabStatus::frozen;
    activate_grab(device, {grab}, time);
    device.input.pipeline.resume();
    return x::GrabStatus::success;
}

void ungrab_device(Device& device, const dix::Client& client, Dialect::Kind dialect, dix::Time time)
{
    const ActiveGrab* grab = grab_of(&device, &client);
    // Toolkits count on UngrabPointer to end a grab that XInput 2 began.
    const bool any_dialect = dialect == Dialect::Kind::core && !device.is_keyboard();
    if (grab && (any_dialect || grab->dialect->kind() == dialect) && time.is_between_now_and(device.last_grab_time))
        release_grab(device);
}

void activate_grab(Device& device, ActiveGrab grab, dix::Time time)
{
    // An XInput 2 client that grabs a slave has it to itself.
    if (grab.dialect->kind() == Dialect::Kind::xi2 && grab.origin != ActiveGrab::Origin::implicit)
        device.input.lend(device);

    if (device.is_keyboard()) {
        if (!device.grab)
            announce_focus_change(device, effective_focus(device), {grab.window.get()}, Mode::grab);
        else if (device.grab->window != grab.window.get())
            announce_focus_change(device, {device.grab->window.get()}, {grab.window.get()}, Mode::grab);
    } else {
        // X.Org and the X Test Suite agree that the grab's crossing starts where the pointer was before any warp.
        dix::Window& from = device.grab ? *device.grab->window : *device.sprite().window;
        if (grab.confine_to)
            confine_pointer(device, **grab.confine_to);
        announce_crossing(device, from, *grab.window, Mode::grab);
    }

    if (!grab.freezes_device)
        thaw(device, grab.client.get(), Flow::flowing);
    grab.flow = grab.freezes_device ? Flow::frozen : Flow::flowing;
    grab.holds_paired = grab.freezes_paired && device.paired();
    device.grab = std::move(grab);
    device.last_grab_time = time;
    device.hint = {};
    show_cursor(device);
}

void release_grab(Device& device)
{
    const ActiveGrab grab = *std::exchange(device.grab, std::nullopt);
    device.hint = {};
    if (device.is_keyboard())
        announce_focus_change(device, {grab.window.get()}, effective_focus(device), Mode::ungrab);
    else
        announce_crossing(device, *grab.window, *device.sprite().window, Mode::ungrab);
    show_cursor(device);
    device.input.take_back(device);
    device.input.pipeline.resume();
}

void freeze_after(Device& device, const Event& event)
{
    ActiveGrab& grab = *device.grab;
    if (grab.flow == Flow::both_until_next_event) {
        // Each device is frozen once, so by its own grab if that is waiting too.
        ActiveGrab* paired = grab_of(device.paired(), grab.client.get());
        if (paired && paired->flow == Flow::both_until_next_event)
            paired->flow = Flow::frozen;
        else
            grab.holds_paired = true;
    } else if (grab.flow != Flow::until_next_event) {
        return;
    }
    grab.flow = Flow::frozen;
    grab.frozen_by = event;
}

void allow_events(Device& device, const dix::Client& client, Allowance allowance, dix::Time time)
{
    Device* paired = device.paired();
    for (Device* grabbed : {&device, paired})
        if (grab_of(grabbed, &client) && !time.is_between_now_and(grabbed->last_grab_time))
            return;

    ActiveGrab* grab = grab_of(&device, &client);
    const bool frozen = is_frozen_by(device, &client);
    const bool paired_frozen = paired && is_frozen_by(*paired, &client);
    switch (allowance) {
    case Allowance::async_device:
        if (frozen)
            thaw(device, &client, Flow::flowing);
        break;
    case Allowance::sync_device:
        if (frozen && grab)
            thaw(device, &client, Flow::until_next_event);
        break;
    case Allowance::replay_device:
        if (grab && grab->frozen_by) {
            const Event event = *grab->frozen_by;
            thaw(device, &client, Flow::flowing);
            device.input.pipeline.replay(device, event);
        }
        break;
    case Allowance::async_paired:
        if (paired_frozen)
            thaw(*paired, &client, Flow::flowing);
        break;
    case Allowance::async_both:
    case Allowance::sync_both:
        if (frozen && paired_frozen)
            for (Device* each : {&device, paired})
                thaw(*each, &client, allowance == Allowance::sync_both ? Flow::both_until_next_event : Flow::flowing);
        break;
    }
    device.input.pipeline.resume();
}

} // namespace input
