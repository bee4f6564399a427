#include "input/grab/passive_grabs.hpp"

#include "input/input.hpp"
#include "input/routing/delivery.hpp"

namespace input {
namespace {

bool share_details(const Trigger& a, const Trigger& b)
{
    return a.type == b.type && (a.details & b.details).any();
}

constexpr int several_details = -1;

int list_key_of(const CodeSet& details)
{
    if (details.count() != 1)
        return several_details;
    int code = 0;
    while (!details[code])
        ++code;
    return code;
}

/// Visits the lists that may have entries for the detail with this key.
void for_each_list(auto& lists, int key, const auto& visit)
{
    if (key == several_details) {
        for (auto& [any_key, list] : lists)
            visit(list);
        return;
    }
    for (const int wanted : {key, several_details})
        if (const auto found = lists.find(wanted); found != lists.end())
            visit(found->second);
}

bool is_empty(const Trigger& trigger)
{
    return trigger.details.none() || trigger.modifiers.none();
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
    CodeSet keys = keyboard->down;
    if (event.is_key())
        keys.reset(event.detail);
    return keyboard->keyboard()->modifiers_of(keys);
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

CodeSet PassiveGrabs::taken_modifiers(const Trigger& trigger, const Grab& grab) const
{
    CodeSet taken;
    for_each_list(entries_, list_key_of(trigger.details), [&](const std::list<Entry>& list) {
        for (const auto& [theirs, other, charge, serial] : list)
            if (other.client && other.client != grab.client.get() && other.dialect == grab.dialect &&
                share_details(theirs, trigger) &&
                (theirs.device_id == trigger.device_id ||
                 std::min(theirs.device_id, trigger.device_id) <= Trigger::all_masters))
                taken |= theirs.modifiers;
    });
    return taken;
}

void PassiveGrabs::add(const Trigger& trigger, const Grab& grab)
{
    if (is_empty(trigger))
        return;
    auto charge = std::make_shared<const dix::Charge>(grab.client->charge(sizeof(Entry)));
    remove(trigger, *grab.client, *grab.dialect);
    entries_[list_key_of(trigger.details)].push_back({trigger, grab, std::move(charge), ++last_serial_});
}

void PassiveGrabs::remove(const Trigger& trigger, const dix::Client& client, const Dialect& dialect)
{
    for_each_list(entries_, list_key_of(trigger.details), [&](std::list<Entry>& list) {
        for (Entry& entry : list) {
            if (entry.grab.client != &client || entry.grab.dialect != &dialect ||
                entry.trigger.device_id != trigger.device_id || !share_details(entry.trigger, trigger) ||
                (entry.trigger.modifiers & trigger.modifiers).none())
                continue;
            // A trigger is a rectangle of details by modifiers. Cutting one out of another leaves at most two.
            Entry piece = entry;
            piece.trigger.details &= trigger.details;
            piece.trigger.modifiers &= ~trigger.modifiers;
            if (!is_empty(piece.trigger))
                entries_[list_key_of(piece.trigger.details)].push_front(std::move(piece));
            entry.trigger.details &= ~trigger.details;
        }
        list.remove_if([](const Entry& entry) { return !entry.grab.client || is_empty(entry.trigger); });
    });
}

const Grab* PassiveGrabs::find(const Event& event) const
{
    const int detail = event.is_key() || event.is_button() ? event.detail : 0;
    const Entry* newest = nullptr;
    for_each_list(entries_, detail, [&](const std::list<Entry>& list) {
        for (const Entry& entry : list)
            if (const auto& [trigger, grab, charge, serial] = entry;
                (!newest || serial > newest->serial) && trigger.type == event.type && trigger.details[detail] &&
                trigger.modifiers[modifiers_for(trigger, event)] && covers(trigger.device_id, *event.device) &&
                grab.client && grab.dialect->filter(event) != 0 && can_confine(grab))
                newest = &entry;
    });
    return newest ? &newest->grab : nullptr;
}

void add_passive_grab(const Trigger& trigger, const Grab& grab)
{
    auto& grabs = grab.window->attachments.get<PassiveGrabs>();
    if ((grabs.taken_modifiers(trigger, grab) & trigger.modifiers).any())
        throw x::BadAccess{};
    grabs.add(trigger, grab);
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
    if (grab.sync == ActiveGrab::SyncState::frozen)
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
