#include "drivers/drm/kms/card.hpp"

#include "drivers/udev.hpp"

#include <cstring>

#include <fmt/core.h>
#include <xf86drm.h>

namespace drivers {
namespace {

/// This is DRM_CLIENT_CAP_CURSOR_PLANE_HOTSPOT, which older headers lack.
constexpr std::uint64_t cursor_hotspot_capability = 6;

bool is_virtual(std::string_view driver)
{
    return driver == "virtio_gpu" || driver == "qxl" || driver == "vboxvideo" || driver == "vmwgfx";
}

} // namespace

Card::Card(Seat& seat, std::string path) : seat_{seat}, path_{std::move(path)}, descriptor_{seat.open_device(path_)}
{
    if (descriptor_ < 0)
        throw std::runtime_error{fmt::format("cannot open {} ({}): name a card of the seat that you are logged in at, "
                                             "or run the server as root",
                                             path_, std::strerror(errno))};
    if (!drmIsKMS(descriptor_) || capability(DRM_CAP_DUMB_BUFFER) == 0) {
        seat_.close_device(descriptor_);
        throw NotForMonitors{path_ +
                             " cannot drive a monitor: name another card with -device, or use -backend headless"};
    }
    if (const os::Handle<drmVersion, drmFreeVersion> version{drmGetVersion(descriptor_)})
        driver_ = version->name;
    // The kernel refuses the value 1 to programs whose name starts with X, to shield itself from an old Xorg driver.
    is_atomic_ = drmSetClientCap(descriptor_, DRM_CLIENT_CAP_ATOMIC, 2) == 0;
    // That also turns this on, and a television's modes would be listed twice, with flags that RANDR does not have.
    drmSetClientCap(descriptor_, DRM_CLIENT_CAP_ASPECT_RATIO, 0);
    has_atomic_cursor_ =
        is_atomic_ && (!is_virtual(driver_) || drmSetClientCap(descriptor_, cursor_hotspot_capability, 1) == 0);
}

void Card::become_master() const
{
    if (!drmIsMaster(descriptor_) && drmSetMaster(descriptor_) < 0)
        throw std::runtime_error{
            path_ +
            " is in use by another display server: stop that one first, or start this one on a terminal of its own"};
}

bool Card::is_gone() const
{
    std::uint64_t value = 0;
    return drmGetCap(descriptor_, DRM_CAP_DUMB_BUFFER, &value) != 0 && errno == ENODEV;
}

std::uint64_t Card::capability(std::uint64_t which) const
{
    std::uint64_t value = 0;
    return drmGetCap(descriptor_, which, &value) == 0 ? value : 0;
}

std::string Card::render_node() const
{
    const os::Handle<char, std::free> path{drmGetRenderDeviceNameFromFd(descriptor_)};
    return path ? path.get() : "";
}

Card::Resources Card::resources() const
{
    Resources all{drmModeGetResources(descriptor_)};
    if (!all)
        os::throw_errno("lost " + path_);
    return all;
}

std::vector<std::uint32_t> Card::connector_ids() const
{
    const Resources all{drmModeGetResources(descriptor_)};
    return all ? std::vector(all->connectors, all->connectors + all->count_connectors) : std::vector<std::uint32_t>{};
}

std::vector<std::uint32_t> Card::plane_ids() const
{
    const os::Handle<drmModePlaneRes, drmModeFreePlaneResources> all{drmModeGetPlaneResources(descriptor_)};
    return all ? std::vector(all->planes, all->planes + all->count_planes) : std::vector<std::uint32_t>{};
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
