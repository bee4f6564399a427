#include "input/passive_grabs.hpp"

#include "input/core/keyboard.hpp"
#include "input/delivery.hpp"
#include "input/input.hpp"
#include "input/xkb/keyboard.hpp"

namespace input {
namespace {

bool overlap(const Trigger& a, const Trigger& b)
{
    return a.type == b.type && (a.details & b.details).any() && (a.modifiers & b.modifiers).any();
}

bool covers(int device_id, const Device& device)
{
    return device_id == device.id || device_id == Trigger::all_devices ||
           (device_id == Trigger::all_masters && device.is_master());
}

std::uint32_t modifiers_for(const Trigger& trigger, const Event& event)
{
    const Device* keyboard = trigger.modifier_device.get();
    if (!keyboard)
        return event.keyboard.grab_modifiers;
    if (!keyboard->master)
        return keyboard->keyboard()->state().grab_modifiers;
    // An attached slave has no state of its own, so its modifiers are those of the keys that it holds.
    const auto mapping = modifier_mapping(*keyboard);
    std::uint32_t modifiers = 0;
    for (std::size_t i = 0; i < mapping.keycodes.size(); ++i)
        if (const int keycode = mapping.keycodes[i];
            keyboard->down[keycode] && (!event.is_key() || keycode != event.detail))
            modifiers |= 1U << i / mapping.keycodes_per_modifier;
    return modifiers;
}

const Grab* find_from_root(const Event& event, const dix::Window* window, const dix::Window* passed)
{
    if (!window || (passed && window->holds(*passed)))
        return nullptr;
    if (const Grab* outer = find_from_root(event, window->parent(), passed))
        return outer;
    const auto* grabs = window->attachments.find<PassiveGrabs>();
    return grabs ? grabs->find(event) : nullptr;
}

} // namespace

bool PassiveGrabs::add(const Trigger& trigger, const Grab& grab)
{
    const auto conflicts = [&](const Entry& entry) {
        const int ids[] = {entry.trigger.device_id, trigger.device_id};
        return entry.grab.client && entry.grab.client != grab.client.get() && entry.grab.dialect == grab.dialect &&
               overlap(entry.trigger, trigger) &&
               (ids[0] == ids[1] || std::min(ids[0], ids[1]) <= Trigger::all_masters);
    };
    if (std::ranges::any_of(entries_, conflicts))
        return false;
    remove(trigger, *grab.client, *grab.dialect);
    entries_.push_back({trigger, grab});
    return true;
}

void PassiveGrabs::remove(const Trigger& trigger, const dix::Client& client, const Dialect& dialect)
{
    std::vector<Entry> kept;
    const auto keep = [&](Entry entry, const CodeSet& details, const CodeSet& modifiers) {
        entry.trigger.details &= details;
        entry.trigger.modifiers &= modifiers;
        if (entry.trigger.details.any() && entry.trigger.modifiers.any())
            kept.push_back(std::move(entry));
    };
    for (const Entry& entry : entries_) {
        if (entry.grab.client == &client && entry.grab.dialect == &dialect &&
            entry.trigger.device_id == trigger.device_id && overlap(entry.trigger, trigger)) {
            // A trigger is a rectangle of details by modifiers. Cutting one out of another leaves at most two.
            keep(entry, ~trigger.details, CodeSet{}.set());
            keep(entry, trigger.details, ~trigger.modifiers);
        } else if (entry.grab.client) {
            kept.push_back(entry);
        }
    }
    entries_ = std::move(kept);
}

const Grab* PassiveGrabs::find(const Event& event) const
{
    const int detail = event.is_key() || event.is_button() ? event.detail : 0;
    for (const auto& [trigger, grab] : entries_ | std::views::reverse)
        if (trigger.type == event.type && trigger.details[detail] && trigger.modifiers[modifiers_for(trigger, event)] &&
            covers(trigger.device_id, *event.device) && grab.client && grab.dialect->filter(event) != 0 &&
            can_confine(grab))
            return &grab;
    return nullptr;
}

void add_passive_grab(const Trigger& trigger, const Grab& grab)
{
    if (!grab.window->attachments.get<PassiveGrabs>().add(trigger, grab))
        throw x::BadAccess{};
}

void remove_passive_grab(const Trigger& trigger, dix::Client& client, const Dialect& dialect, x::Id window)
{
    if (auto* grabs = client.find<dix::Window>(window, dix::Access::use).attachments.find<PassiveGrabs>())
        grabs->remove(trigger, client, dialect);
}

bool try_passive_grabs(Device& device, const Event& event, dix::Window& path_end, const dix::Window* passed)
{
    const Grab* found = find_from_root(event, &path_end, passed);
    if (!found)
        return false;
    activate_grab(device, {*found, ActiveGrab::Origin::passive, event.type, event.detail}, event.time);
    ActiveGrab& grab = *device.grab;
    // The event that sets a grab off is reported whatever the grab's mask.
    if ((!event.is_crossing() && !event.is_focus()) || (grab.mask & grab.dialect->filter(event)))
        send_to_grab_window(grab, event);
    if (grab.flow == ActiveGrab::Flow::frozen)
        grab.frozen_by = event;
    return true;
}

void follow_with_grabs(Device& device, EventType trigger, dix::Window* window)
{
    Event event = device.event_now(trigger == EventType::enter ? EventType::leave : EventType::focus_out);
    event.detail = static_cast<int>(x::NotifyDetail::nonlinear);
    if (const auto& grab = device.grab; grab && grab->trigger == trigger && !(window && grab->window->holds(*window))) {
        event.mode = Mode::passive_ungrab;
        if (grab->client && (grab->mask & grab->dialect->filter(event)))
            send_to_grab_window(*grab, event);
        release_grab(device);
    }
    event.type = trigger;
    event.mode = Mode::passive_grab;
    if (!device.grab && window && window->is_viewable())
        try_passive_grabs(device, event, *window, nullptr);
}

} // namespace input
