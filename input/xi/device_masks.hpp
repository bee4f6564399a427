#pragma once

#include "input/xi/xi.hpp"

namespace input::xi {

/// Stands for one device, or for a set of them. It lapses when its one device is removed, whose ID may be reused.
class DeviceSet {
public:
    DeviceSet(Device& one) : id_{one.id}, device_{&one} {}
    /// Throws BadDevice unless the ID is a device's, or means all devices or all masters.
    DeviceSet(const Input& input, int id);

    int id() const { return id_; }
    bool is_live() const { return id_ <= static_cast<int>(device::all_master) || device_; }
    bool contains(const Device& device) const;
    bool overlaps(const DeviceSet& other) const;

private:
    int id_;
    os::Weak<Device> device_;
};

/// The event masks that clients select on one window, device by device.
class DeviceMasks {
public:
    struct Entry {
        os::Weak<Client> client;
        DeviceSet devices;
        Mask mask;
    };

    /// Sets a client's mask for some devices. A mask of zero removes the entry.
    void set(Client& client, const DeviceSet& devices, Mask mask);
    /// Returns the entries whose client and device still exist.
    auto entries() const
    {
        return entries_ |
               std::views::filter([](const Entry& entry) { return entry.client && entry.devices.is_live(); });
    }

    /// Returns whether a client other than this one selects any of these events from any of these devices.
    bool is_taken(const Client& client, const DeviceSet& devices, Mask events) const;
    /// Calls `visit` once for each client, with the union of its masks that cover the device.
    void for_each(const Device& device, const std::function<void(Client&, Mask)>& visit) const;

private:
    /// Each client's entries are adjacent.
    std::vector<Entry> entries_;
};

/// Calls `visit` for each window of each screen that has an attachment of this type.
template <class Attachment>
void for_each_attached(const Input& input, auto visit)
{
    for (const auto& screen : input.server.screens)
        screen->root().visit([&](const Window& window) {
            if (const auto* attachment = window.attachments.find<Attachment>())
                visit(*attachment);
        });
}

} // namespace input::xi
