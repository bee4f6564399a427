#include "drivers/udev.hpp"

#include "os/log.hpp"

#include <stdexcept>

#include <sys/stat.h>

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

DeviceWatch::DeviceWatch(os::EventLoop& loop, const char* subsystem, int descriptor,
                         std::function<void(std::string_view)> callback)
    : monitor_{udev_monitor_new_from_netlink(context_.get(), "udev")}
{
    struct stat status{};
    if (!monitor_ || ::fstat(descriptor, &status) < 0 ||
        udev_monitor_filter_add_match_subsystem_devtype(monitor_.get(), subsystem, nullptr) < 0 ||
        udev_monitor_enable_receiving(monitor_.get()) < 0) {
        os::log::warning("cannot listen to udev, so changes to {} devices will go unnoticed", subsystem);
        return;
    }
    watch_.emplace(loop, udev_monitor_get_fd(monitor_.get()),
                   [this, number = status.st_rdev, callback = std::move(callback)](os::Readiness) {
                       // A dock announces itself many times over, and only the last counts.
                       std::string action;
                       while (const UdevDevice device{udev_monitor_receive_device(monitor_.get())})
                           if (udev_device_get_devnum(device.get()) == number)
                               action = udev_device_get_action(device.get());
                       if (!action.empty())
                           callback(action);
                   });
}

} // namespace drivers
