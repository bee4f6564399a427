#include "input/pipeline/pipeline.hpp"

#include "dix/dispatch/setup_reply.hpp"
#include "input/grab/passive_grabs.hpp"
#include "input/input.hpp"
#include "input/pointer/crossing.hpp"
#include "input/routing/delivery.hpp"
#include "os/out_of_memory.hpp"

namespace input {
namespace {

int mapped_button(const Device& device, int button)
{
    return button > 0 && button <= std::ssize(device.button_map) ? device.button_map[button - 1] : button;
}

/// Whether a release leaves the key or button held by another slave of the master.
bool is_held_elsewhere(const Device& slave, int detail)
{
    return std::ranges::any_of(slave.input.devices(), [&](const auto& other) {
        if (other.get() == &slave || other->master != slave.master)
            return false;
        for (int code = 1; other->has_button(code); ++code)
            if (other->held[code] && mapped_button(*other, code) == detail)
                return true;
        return other->is_keyboard() && other->held[detail];
    });
}

bool ends_grab(const Device& device, const Event& event)
{
    const ActiveGrab& grab = *device.grab;
    if (grab.origin == ActiveGrab::Origin::request)
        return false;
    if (grab.trigger == EventType::key_press)
        return event.type == EventType::key_release && event.detail == grab.trigger_detail;
    return grab.trigger == EventType::button_press && event.type == EventType::button_release && device.down.none();
}

void route_gesture_start(Device& device, const Event& event, const dix::Window* passed)
{
    device.gesture_receiver.reset();
    if (device.grab && (device.grab->mask & device.grab->dialect->filter(event)))
        send_to_grab_window(device.gesture_receiver.emplace(*device.grab), event);
    else if (!device.grab && try_passive_grabs(device, event, *device.sprite().window, passed))
        device.gesture_receiver = static_cast<const Grab&>(*device.grab);
    else if (!device.grab)
        device.gesture_receiver = deliver(event);
}

} // namespace

void Pipeline::submit(Device& device, Event event)
{
    os::unless_out_of_memory([&] { device.input.signals.submitted.emit(event); });
    if (event.is_button())
        event.detail = mapped_button(device, event.detail);
    if (event.is_button() && event.detail == 0)
        return;
    // The slave goes first, because a grab that its event sets off takes it from its master.
    const os::Weak<Device> master = device.master;
    // Queueing needs memory, and a release that was lost would leave its key down.
    if (busy_ || device.is_frozen() || !queue_.empty())
        queue_.push(event);
    else
        hold_during([&] { process(device, event); });
    resume();
    if (!master || !master->enabled || device.master != master.get() ||
        (event.is_release() && is_held_elsewhere(device, event.detail)))
        return;

    event.device = master;
    submit(*master, event);
}

void Pipeline::resume()
{
    if (std::exchange(busy_, true))
        return;
    const os::ScopeExit done{[this] { busy_ = false; }};
    while (auto event = queue_.pop())
        process(*event->device, *event);
    os::unless_out_of_memory([&] { touches.advance(); });
}

void Pipeline::replay(Device& device, Event event)
{
    const dix::Window* passed = device.grab->window.get();
    if (event.is_button() && device.keyboard())
        event.keyboard = device.keyboard()->state();
    hold_during([&] {
        release_grab(device);
        if (event.touch_id != 0)
            touches.reject_emulation(device, event.touch_id);
        else if (event.is_gesture())
            route_gesture_start(device, event, passed);
        else if (event.is_key() || event.is_button())
            route(device, event, passed);
    });
    resume();
}

void Pipeline::process(Device& device, Event event)
try {
    if (event.is_key()) {
        event.position = device.sprite().physical;
        // The keyboard's state belongs to the master, so an attached slave's keys leave it alone.
        if (device.own_keyboard)
            device.own_keyboard->process(event, [&](Event& outcome) { process_key(device, outcome); });
        else
            process_key(device, event);
        return;
    }

    if (event.is_gesture())
        return process_gesture(device, event);
    if (event.is_proximity()) {
        device.note_state(event);
        return route(device, event);
    }

    // A grab may have confined the pointer while the event waited.
    event.position = constrain(device, event.position);
    for (int axis = 0; axis < std::ssize(device.axes); ++axis)
        if (event.axes.has(axis))
            device.axes[axis].value = event.axes.values[axis];
    if (event.is_button())
        process_button(device, event);
    else
        process_motion(device, event);
} catch (const std::bad_alloc&) {
    os::log_out_of_memory();
}

void Pipeline::process_key(Device& device, Event& event)
{
    const bool press = event.type == EventType::key_press;
    if (device.down[event.detail] != (!press || event.is_repeat))
        return;
    device.note_state(event);
    device.down[event.detail] = press;
    if (device.is_master())
        device.pointer().motion_hint = {};
    route(device, event);
}

void Pipeline::process_button(Device& device, Event& event, const dix::Window* passed)
{
    const bool press = event.type == EventType::button_press;
    if (device.down[event.detail] == press)
        return;
    device.note_state(event);
    device.down[event.detail] = press;
    device.motion_hint = {};
    route(device, event, passed);
    if (device.is_master())
        device.keyboard()->note_button(event);
}

void Pipeline::emulate(Device& device, Event event, const dix::Window* passed)
{
    if (event.is_button())
        process_button(device, event, passed);
    else
        process_motion(device, event);
}

void Pipeline::process_gesture(Device& device, Event& event)
{
    device.note_state(event);
    if (event.type == EventType::pinch_begin || event.type == EventType::swipe_begin)
        return route_gesture_start(device, event, nullptr);
    if (const auto& receiver = device.gesture_receiver; receiver && receiver->client && receiver->window)
        send_to_grab_window(*receiver, event);
    if (event.type != EventType::pinch_end && event.type != EventType::swipe_end)
        return;
    device.gesture_receiver.reset();
    if (device.grab && device.grab->trigger >= EventType::pinch_begin)
        release_grab(device);
}

void Pipeline::process_motion(Device& device, Event& event)
{
    device.note_state(event);
    // An attached slave's motion comes before its master's. As on X.Org, only its axes tell of the new place.
    if (&device.pointer() != &device) {
        event.position = device.sprite().position;
    } else {
        place_sprite(device, event.position, event.source_id);
        auto& history = device.sprite().history;
        if (history.size() == dix::motion_history_size)
            history.pop_front();
        history.push_back({event.time, event.position, event.source_id});
    }
    route(device, event);
}

void Pipeline::route(Device& device, const Event& event, const dix::Window* passed)
{
    if (device.grab) {
        const bool delivered = deliver_to_grab(*device.grab, event);
        if (ends_grab(device, event))
            release_grab(device);
        else if (delivered && (event.is_key() || event.is_button()))
            freeze_after(device, event);
        return;
    }

    dix::Window* source = event.is_key() ? key_source_window(device) : device.sprite().window;
    // As on X.Org, an event that is replayed from a window off its path sets off no passive grab.
    if (source && passed && !passed->holds(*source))
        source = nullptr;
    const bool may_grab =
        event.type == EventType::key_press || (event.type == EventType::button_press && device.down.count() == 1);
    if (source && may_grab && try_passive_grabs(device, event, *source, passed))
        return;
    const auto receipt = deliver(event);
    if (receipt && event.type == EventType::button_press && receipt->dialect->grabs_implicitly(receipt->mask))
        activate_grab(device, {*receipt, ActiveGrab::Origin::implicit}, event.time);
}

} // namespace input
