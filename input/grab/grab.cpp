#include "input/grab/grab.hpp"

#include "input/focus/focus.hpp"
#include "input/input.hpp"
#include "input/pointer/crossing.hpp"
#include "input/pointer/cursor.hpp"

namespace input {
namespace {

using SyncState = ActiveGrab::SyncState;

ActiveGrab* grab_of(Device* device, const dix::Client* client)
{
    return device && device->grab && device->grab->client == client ? &*device->grab : nullptr;
}

/// The devices that a dialect's grab modes and AllowEvents modes are about, beside `device`.
std::vector<Device*> others_of(const Device& device, Dialect::Kind dialect)
{
    std::vector<Device*> others;
    for (const auto& other : device.input.devices())
        if (dialect == Dialect::Kind::xi1 ? other.get() != &device : other.get() == device.paired())
            others.push_back(other.get());
    return others;
}

bool is_frozen_by(Device& device, const dix::Client* client)
{
    return std::ranges::any_of(device.input.devices(), [&](const auto& grabbed) {
        const ActiveGrab* grab = grab_of(grabbed.get(), client);
        return grab && (grabbed.get() == &device ? grab->sync == SyncState::frozen : grab->holds(device));
    });
}

bool is_held_by_another_client(const Device& device, const dix::Client* client)
{
    return std::ranges::any_of(device.input.devices(), [&](const auto& other) {
        return other->grab && other->grab->holds(device) && other->grab->client != client;
    });
}

/// Lifts every freeze that a client has on a device, and says what is to happen next.
void thaw(Device& device, const dix::Client* client, SyncState sync)
{
    if (ActiveGrab* own = grab_of(&device, client)) {
        own->sync = sync;
        own->frozen_by.reset();
    }
    for (const auto& other : device.input.devices())
        if (ActiveGrab* grab = grab_of(other.get(), client))
            std::erase_if(grab->held, [&](const auto& held) { return held == &device; });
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
    if (is_held_by_another_client(device, client))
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
        device.input.float_for_grab(device);

    if (device.is_keyboard()) {
        // As on X.Org, nobody is told of a grab while the focus is None.
        if (!device.grab && effective_focus(device) != FocusTarget{})
            announce_focus_change(device, effective_focus(device), {grab.window.get()}, Mode::grab);
        else if (device.grab && device.grab->window != grab.window.get())
            announce_focus_change(device, {device.grab->window.get()}, {grab.window.get()}, Mode::grab);
    } else {
        // X.Org and the X Test Suite agree that the grab's crossing starts where the pointer was before any warp.
        dix::Window& from = device.grab ? *device.grab->window : *device.sprite().window;
        if (grab.confine_to)
            confine_pointer(device, **grab.confine_to);
        announce_crossing(device, from, *grab.window, Mode::grab);
    }

    if (!grab.freezes_device)
        thaw(device, grab.client.get(), SyncState::thawed);
    grab.sync = grab.freezes_device ? SyncState::frozen : SyncState::thawed;
    if (grab.freezes_others)
        for (Device* other : others_of(device, grab.dialect->kind()))
            grab.held.emplace_back(other);
    device.grab = std::move(grab);
    device.last_grab_time = time;
    device.motion_hint = {};
    show_cursor(device);
}

void release_grab(Device& device)
{
    const ActiveGrab grab = *std::exchange(device.grab, std::nullopt);
    device.motion_hint = {};
    if (device.is_keyboard())
        announce_focus_change(device, {grab.window.get()}, effective_focus(device), Mode::ungrab);
    else
        announce_crossing(device, *grab.window, *device.sprite().window, Mode::ungrab);
    show_cursor(device);
    device.input.reattach_after_grab(device);
    device.input.pipeline.resume();
}

void freeze_after(Device& device, const Event& event)
{
    ActiveGrab& grab = *device.grab;
    if (grab.sync == SyncState::all_until_next_event) {
        // Each device is frozen once, so by its own grab if that is waiting too.
        for (const auto& waiting : std::exchange(grab.freezes_next, {})) {
            ActiveGrab* other = grab_of(waiting.get(), grab.client.get());
            if (other && other->sync == SyncState::all_until_next_event)
                other->sync = SyncState::frozen;
            else if (waiting && waiting != &device && !grab.holds(*waiting))
                grab.held.push_back(waiting);
        }
    } else if (grab.sync != SyncState::until_next_event) {
        return;
    }
    grab.sync = SyncState::frozen;
    grab.frozen_by = event;
}

void allow_events(Device& device, const dix::Client& client, Dialect::Kind dialect, AllowMode mode, dix::Time time)
{
    std::vector<Device*> others = others_of(device, dialect);
    const auto is_grabbed_later = [&](Device* each) {
        return grab_of(each, &client) && !time.is_between_now_and(each->last_grab_time);
    };
    if (is_grabbed_later(&device) || std::ranges::any_of(others, is_grabbed_later))
        return;

    ActiveGrab* grab = grab_of(&device, &client);
    const bool frozen = is_frozen_by(device, &client);
    std::erase_if(others, [&](Device* other) { return !is_frozen_by(*other, &client); });
    switch (mode) {
    case AllowMode::async_device:
        if (frozen)
            thaw(device, &client, SyncState::thawed);
        break;
    case AllowMode::sync_device:
        if (frozen && grab)
            thaw(device, &client, SyncState::until_next_event);
        break;
    case AllowMode::replay_device:
        if (grab && grab->frozen_by) {
            const Event event = *grab->frozen_by;
            thaw(device, &client, SyncState::thawed);
            device.input.pipeline.replay(device, event);
        }
        break;
    case AllowMode::async_others:
        for (Device* other : others)
            thaw(*other, &client, SyncState::thawed);
        break;
    case AllowMode::async_all:
    case AllowMode::sync_all:
        if (!frozen || others.empty())
            break;
        others.push_back(&device);
        for (Device* each : others) {
            thaw(*each, &client, mode == AllowMode::sync_all ? SyncState::all_until_next_event : SyncState::thawed);
            if (ActiveGrab* own = grab_of(each, &client))
                own->freezes_next.assign(others.begin(), others.end());
        }
        break;
    }
    device.input.pipeline.resume();
}

} // namespace input
