#include "drivers/udev.hpp"

#include "os/log.hpp"

#include <stdexcept>

namespace drivers {

Udev open_udev()
{
    Udev context{udev_new()};
    if (!context)
        throw std::runtime_error{"cannot use udev"};
    return context;
}

std::vector<UdevDevice> devices_of_seat(const std::string& seat, const char* subsystem, const char* pattern)
{
    const Udev context = open_udev();
    const os::Handle<udev_enumerate, udev_enumerate_unref> search{udev_enumerate_new(context.get())};
    udev_enumerate_add_match_subsystem(search.get(), subsystem);
    udev_enumerate_add_match_sysname(search.get(), pattern);
    udev_enumerate_scan_devices(search.get());

    std::vector<UdevDevice> devices;
    for (auto* entry = udev_enumerate_get_list_entry(search.get()); entry; entry = udev_list_entry_get_next(entry)) {
        UdevDevice device{udev_device_new_from_syspath(context.get(), udev_list_entry_get_name(entry))};
        if (!device || !udev_device_get_devnode(device.get()))
            continue;
        const char* owner = udev_device_get_property_value(device.get(), "ID_SEAT");
        if (seat == (owner ? owner : "seat0"))
            devices.push_back(std::move(device));
    }
    return devices;
}

DeviceWatch::DeviceWatch(os::EventLoop& loop, const char* subsystem, std::function<void(bool)> callback)
    : monitor_{udev_monitor_new_from_netlink(context_.get(), "udev")}
{
    if (!monitor_ || udev_monitor_filter_add_match_subsystem_devtype(monitor_.get(), subsystem, nullptr) < 0 ||
        udev_monitor_enable_receiving(monitor_.get()) < 0) {
        os::log::warning("cannot listen to udev, so changes to {} devices will go unnoticed", subsystem);
        return;
    }
    watch_.emplace(loop, udev_monitor_get_fd(monitor_.get()), [this, callback = std::move(callback)](os::Readiness) {
        // A dock announces itself many times over, and one call covers them all.
        bool has_come_or_gone = false;
        while (const UdevDevice device{udev_monitor_receive_device(monitor_.get())})
            has_come_or_gone |= udev_device_get_devnode(device.get()) &&
                                udev_device_get_action(device.get()) != std::string_view{"change"};
        callback(has_come_or_gone);
    });
}

} // namespace drivers
