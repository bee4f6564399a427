#include "drivers/drm/buffer/prime_device.hpp"

#include "drivers/drm/buffer/dumb_buffer.hpp"
#include "os/log.hpp"
#include "os/shared_memory.hpp"

#include <cstdlib>
#include <system_error>

#include <fcntl.h>
#include <virtgpu_drm.h>
#include <xf86drm.h>

namespace drivers {
namespace {

class PrimeDevice : public dix::RenderDevice {
public:
    PrimeDevice(const Card& card, std::string render_node) : card_{card}, render_node_{std::move(render_node)} {}

    os::Fd open() const override { return os::Fd{::open(render_node_.c_str(), O_RDWR | O_CLOEXEC | O_NOCTTY)}; }

    render::DmaBuf allocate(render::Size size) const override
    {
        try {
            DumbBuffer buffer{card_.descriptor(), size, 32};
            int file = -1;
            if (drmPrimeHandleToFD(card_.descriptor(), buffer.handle(), DRM_CLOEXEC | DRM_RDWR, &file) == 0)
                return {os::Fd{file}, buffer.buffer().stride()};
        } catch (const std::system_error& failure) {
            os::log::debug("{}", failure.what());
        }
        throw std::bad_alloc{};
    }

private:
    const Card& card_;
    std::string render_node_;
};

bool renders_in_mappable_rows(const Card& card)
{
    const os::Handle<drmVersion, drmFreeVersion> version{drmGetVersion(card.descriptor())};
    const std::string_view driver = version ? version->name : "";
    // With these two, what is rendered in 3D stays on the host.
    if (driver == "virtio_gpu") {
        int has_3d = 0;
        drm_virtgpu_getparam query{VIRTGPU_PARAM_3D_FEATURES, reinterpret_cast<std::uintptr_t>(&has_3d)};
        return drmIoctl(card.descriptor(), DRM_IOCTL_VIRTGPU_GETPARAM, &query) == 0 && has_3d == 0;
    }
    // Without modifiers, clients cannot be asked for linear buffers, and send tiled ones without saying so.
    return driver != "vmwgfx" && card.capability(DRM_CAP_ADDFB2_MODIFIERS) != 0;
}

bool can_map_buffers(const dix::RenderDevice& device)
{
    try {
        const render::DmaBuf trial = device.allocate({1, 1});
        return os::SharedMemory::map(trial.file, trial.stride, true) != nullptr;
    } catch (const std::bad_alloc&) {
        return false;
    }
}

} // namespace

std::unique_ptr<dix::RenderDevice> open_render_device(const Card& card)
{
    const auto decline = [&](const char* reason) {
        os::log::info("DRI3 is off, so OpenGL renders in software: {} {}", card.path(), reason);
        return nullptr;
    };
    const os::Handle<char, std::free> node{drmGetRenderDeviceNameFromFd(card.descriptor())};
    if (!node)
        return decline("has no render node");
    auto device = std::make_unique<PrimeDevice>(card, node.get());
    if (!device->open())
        return decline("has a render node that this user may not open");
    if (!renders_in_mappable_rows(card) || !can_map_buffers(*device))
        return decline("cannot share linear buffers");
    return device;
}

} // namespace drivers
