#include "input/xi/classes.hpp"
#include "input/xi/xi1_dialect.hpp"
#include "input/xi/xi2_dialect.hpp"

namespace input::xi {
namespace {

namespace flag = hierarchy_mask;
using Change = input::DeviceChange;

/// Replies have 16 bits for the length of a name, and the devices' names add to this one.
constexpr std::size_t longest_master_name = 65'000;

/// Changes that have not been reported yet. One request's are reported together.
struct News {
    std::map<int, std::uint32_t> flags;
    bool is_gathering = false;
};

std::uint32_t flags_for(const Device& device, Change change)
{
    const std::uint32_t attached = device.master ? flag::slave_attached : 0;
    switch (change) {
    case Change::added:
        return flag::device_enabled | (device.is_master() ? flag::master_added : flag::slave_added | attached);
    case Change::removed:
        // X.Org gives an XTEST slave both of these flags as it goes.
        if (device.role == Device::Role::test_slave)
            return flag::slave_removed | flag::slave_detached | flag::slave_attached;
        return device.is_master() ? flag::master_removed : flag::slave_removed | (attached ? flag::slave_detached : 0);
    case Change::attached: return flag::slave_attached;
    case Change::detached: return flag::slave_detached;
    case Change::enabled: return flag::device_enabled;
    case Change::disabled: return flag::device_disabled;
    }
    return 0;
}

void report(Input& input)
{
    auto changed = std::exchange(input.attachments.get<News>().flags, {});
    if (changed.empty())
        return;
    for (const auto& device : input.devices())
        changed.try_emplace(device->id, 0);
    HierarchyEvent event{.time = Time::now().timestamp()};
    for (const auto& [id, flags] : changed) {
        const Device* device = flags & (flag::master_removed | flag::slave_removed) ? nullptr : input.find_device(id);
        event.infos.push_back(device ? HierarchyInfo{id, attachment_of(*device), static_cast<int>(type_of(*device)),
                                                     device->enabled, flags}
                                     : HierarchyInfo{.deviceid = id, .flags = flags});
        // As on X.Org, a slave is still shown with its master in the event that disables it.
        if (device && device->master && (flags & flag::device_disabled)) {
            event.infos.back().attachment = device->master->id;
            event.infos.back().type =
                static_cast<int>(device->is_keyboard() ? DeviceType::slave_keyboard : DeviceType::slave_pointer);
        }
        event.flags |= flags;
    }
    broadcast(input.core_pointer(), event);
}

void notify_presence(const Device& device, x::xinput::DeviceChange change)
{
    for_each_attached<Xi1Selections>(device.input, [&](const Xi1Selections& selections) {
        selections.presence.deliver(1, DevicePresenceNotifyEvent{Time::now().timestamp(), change, device.id});
    });
}

void note_change(Device& device, Change change)
{
    using Presence = x::xinput::DeviceChange;
    if (change == Change::added || change == Change::removed)
        notify_presence(device, change == Change::added ? Presence::added : Presence::removed);
    if (change == Change::added || change == Change::enabled || change == Change::disabled)
        notify_presence(device, change == Change::disabled ? Presence::disabled : Presence::enabled);

    News& news = device.input.attachments.get<News>();
    news.flags[device.id] |= flags_for(device, change);
    if (!news.is_gathering)
        report(device.input);
}

void note_new_source(const Device& master)
{
    for_each_attached<Xi2Selections>(master.input, [&](const Xi2Selections& selections) {
        selections.for_each(master, [&](Client& client, Mask mask) {
            if (mask & xi_event_mask::device_changed)
                client.send_generic(DeviceChangedEvent{master.id, Time::now().timestamp(), master.class_source().id,
                                                       ChangeReason::slave_switch, describe_classes(master, client)});
        });
    });
}

Device& find_master(const Input& input, int id, std::optional<DeviceKind> kind = std::nullopt)
{
    Device& device = find_device(input, id);
    if (!device.is_master() || (kind && device.description.kind != kind))
        throw BadDevice{id};
    return device;
}

/// XTEST devices stay with their masters.
Device& find_movable_slave(const Input& input, int id)
{
    Device& device = find_device(input, id);
    if (device.role != Device::Role::slave)
        throw BadDevice{id};
    return device;
}

void add_master(Input& input, const HierarchyChange::Data::AddMaster& change)
{
    Device& pointer = input.add_masters(change.name.substr(0, longest_master_name));
    for (Device* master : {&pointer, pointer.paired_master}) {
        master->sends_core_events = change.send_core;
        input.set_enabled(*master, change.enable);
    }
}

void remove_master(Input& input, const HierarchyChange::Data::RemoveMaster& change)
{
    Device& pointer = find_master(input, change.deviceid).pointer();
    const bool attach = change.return_mode == ChangeMode::attach;
    Device* new_pointer = attach ? &find_master(input, change.return_pointer, DeviceKind::pointer) : nullptr;
    Device* new_keyboard = attach ? &find_master(input, change.return_keyboard, DeviceKind::keyboard) : nullptr;
    if (&pointer == &input.core_pointer() || new_pointer == &pointer || new_keyboard == pointer.paired_master)
        throw BadDevice{change.deviceid};
    for (const auto& device : input.devices()) {
        // One that floats for the time of a grab must not come back to a master that is going.
        const Device* home = device->master ? device->master : device->master_before_grab.get();
        if (device->role == Device::Role::slave && home && &home->pointer() == &pointer)
            input.attach(*device, device->is_keyboard() ? new_keyboard : new_pointer);
    }
    input.remove_masters(pointer);
}

void apply(Input& input, const HierarchyChange& change)
{
    switch (change.type) {
    case HierarchyChangeType::add_master: return add_master(input, change.data.add_master);
    case HierarchyChangeType::remove_master: return remove_master(input, change.data.remove_master);
    case HierarchyChangeType::detach_slave:
        return input.attach(find_movable_slave(input, change.data.detach_slave.deviceid), nullptr);
    case HierarchyChangeType::attach_slave: break;
    }
    Device& slave = find_movable_slave(input, change.data.attach_slave.deviceid);
    input.attach(slave, &find_master(input, change.data.attach_slave.master, slave.description.kind));
}

void change_hierarchy(Input& input, Client&, const XIChangeHierarchy& request)
{
    News& news = input.attachments.get<News>();
    const auto finish = [&] {
        news.is_gathering = false;
        report(input);
    };
    news.is_gathering = true;
    try {
        for (const HierarchyChange& change : request.changes)
            apply(input, change);
    } catch (...) {
        finish(); // The changes before the bad one stand.
        throw;
    }
    finish();
}

XIQueryDeviceReply query_device(Input& input, Client& client, const XIQueryDevice& request)
{
    const DeviceSet wanted{input, request.deviceid};
    XIQueryDeviceReply reply;
    for (const auto& device : input.devices())
        if (wanted.contains(*device))
            reply.infos.push_back({device->id, type_of(*device), attachment_of(*device), device->enabled,
                                   device->description.name, describe_classes(*device, client)});
    return reply;
}

} // namespace

void add_hierarchy_requests(Input& input)
{
    input.server.requests.on(input, change_hierarchy);
    input.server.requests.on(input, query_device);
    input.keep(input.signals.device_changed.subscribe(note_change));
    input.keep(input.signals.source_switched.subscribe(note_new_source));
}

} // namespace input::xi
