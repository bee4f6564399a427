#include "input/xi/device_masks.hpp"

namespace input::xi {

DeviceSet::DeviceSet(const Input& input, int id) : id_{id}
{
    if (id != device::all && id != device::all_master)
        device_ = &find_device(input, id);
}

bool DeviceSet::contains(const Device& device) const
{
    return device_ == &device || id_ == device::all || (id_ == device::all_master && device.is_master());
}

bool DeviceSet::overlaps(const DeviceSet& other) const
{
    if (device_ || other.device_)
        return device_ ? other.contains(*device_) : contains(*other.device_);
    return true;
}

void DeviceMasks::set(Client& client, const DeviceSet& devices, Mask mask)
{
    std::erase_if(entries_, [&](const Entry& entry) { return !entry.client || !entry.devices.is_live(); });
    // A client keeps its place, because the first to select a button press gets the implicit grab.
    const auto own = std::ranges::find_if(entries_, [&](const Entry& entry) { return entry.client == &client; });
    const auto same = std::find_if(own, entries_.end(), [&](const Entry& entry) {
        return entry.client == &client && entry.devices.id() == devices.id();
    });
    if (same != entries_.end() && mask == 0)
        entries_.erase(same);
    else if (same != entries_.end())
        same->mask = mask;
    else if (mask != 0)
        entries_.insert(own, {&client, devices, mask});
}

bool DeviceMasks::is_taken(const Client& client, const DeviceSet& devices, Mask events) const
{
    return std::ranges::any_of(entries(), [&](const Entry& entry) {
        return entry.client != &client && (entry.mask & events) && entry.devices.overlaps(devices);
    });
}

void DeviceMasks::for_each(const Device& device, const std::function<void(Client&, Mask)>& visit) const
{
    for (auto entry = entries_.begin(); entry != entries_.end();) {
        Client* client = entry->client.get();
        Mask mask = 0;
        for (; entry != entries_.end() && entry->client == client; ++entry)
            mask |= entry->devices.contains(device) ? entry->mask : 0;
        if (client && mask != 0)
            visit(*client, mask);
    }
}

} // namespace input::xi
