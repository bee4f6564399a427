#include "drivers/drm/card.hpp"

#include "drivers/udev.hpp"

#include <fmt/core.h>
#include <xf86drm.h>

namespace drivers {
namespace {

/// Null if the card will do.
const char* objection_to(int descriptor)
{
    std::uint64_t has_dumb_buffers = 0;
    if (!drmIsKMS(descriptor) || drmGetCap(descriptor, DRM_CAP_DUMB_BUFFER, &has_dumb_buffers) < 0 || !has_dumb_buffers)
        return "cannot drive a monitor: name another card with -device";
    // The kernel refuses the value 1 to programs whose name starts with X, to shield itself from an old Xorg driver.
    if (drmSetClientCap(descriptor, DRM_CLIENT_CAP_ATOMIC, 2) < 0)
        return "has a driver without atomic mode setting, which Xebec needs";
    if (!drmIsMaster(descriptor) && drmSetMaster(descriptor) < 0)
        return "is in use by another display server: stop that one first";
    return nullptr;
}

} // namespace

Card::Card(Seat& seat, std::string path) : seat_{seat}, path_{std::move(path)}, descriptor_{seat.open_device(path_)}
{
    if (descriptor_ < 0)
        os::throw_errno("cannot open " + path_);
    if (const char* objection = objection_to(descriptor_)) {
        seat_.close_device(descriptor_);
        throw std::runtime_error{fmt::format("{} {}", path_, objection)};
    }
}

std::uint64_t Card::capability(std::uint64_t which) const
{
    std::uint64_t value = 0;
    return drmGetCap(descriptor_, which, &value) == 0 ? value : 0;
}

std::vector<std::string> find_cards(const std::string& seat_name)
{
    std::vector<std::string> cards;
    for (const UdevDevice& device : devices_of_seat(seat_name, "drm", "card[0-9]*")) {
        udev_device* pci = udev_device_get_parent_with_subsystem_devtype(device.get(), "pci", nullptr);
        const char* booted = pci ? udev_device_get_sysattr_value(pci, "boot_vga") : nullptr;
        cards.emplace(booted && *booted == '1' ? cards.begin() : cards.end(), udev_device_get_devnode(device.get()));
    }
    return cards;
}

} // namespace drivers
