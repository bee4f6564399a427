#include "drivers/udev.hpp"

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

} // namespace drivers
