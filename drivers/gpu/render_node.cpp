#include "drivers/gpu/render_node.hpp"

#include "drivers/gpu/drm_timeline.hpp"

#include <cstring>

#include <fcntl.h>
#include <sys/sysmacros.h>
#include <virtgpu_drm.h>
#include <xf86drm.h>

namespace drivers {

RenderNode::RenderNode(std::string path) : path_{std::move(path)}, file_{std::make_shared<os::Fd>(RenderNode::open())}
{
    if (!*file_)
        throw std::runtime_error{std::string{"it cannot be opened: "} + std::strerror(errno)};
    // A client that got a primary node could take over the monitors.
    const os::Handle<drmVersion, drmFreeVersion> version{drmGetVersion(file_->get())};
    if (!version || drmGetNodeTypeFromFd(file_->get()) != DRM_NODE_RENDER)
        throw std::runtime_error{"it is not a render node, as /dev/dri/renderD128 is"};
    driver_ = version->name;
    has_timelines_ = can_wait_for_timelines(*file_);
}

bool RenderNode::renders_on_host() const
{
    int has_3d = 0;
    drm_virtgpu_getparam query{VIRTGPU_PARAM_3D_FEATURES, reinterpret_cast<std::uintptr_t>(&has_3d)};
    return driver_ == "vmwgfx" ||
           (driver_ == "virtio_gpu" && (drmIoctl(file_->get(), DRM_IOCTL_VIRTGPU_GETPARAM, &query) != 0 || has_3d));
}

os::Fd RenderNode::open() const
{
    return os::Fd{::open(path_.c_str(), O_RDWR | O_CLOEXEC | O_NOCTTY)};
}

bool RenderNode::has_node(std::uint32_t major, std::uint32_t minor) const
{
    std::array<drmDevicePtr, 2> devices{};
    const bool is_same = drmGetDevice2(file_->get(), 0, &devices[0]) == 0 &&
                         drmGetDeviceFromDevId(makedev(major, minor), 0, &devices[1]) == 0 &&
                         drmDevicesEqual(devices[0], devices[1]);
    drmFreeDevices(devices.data(), devices.size());
    return is_same;
}

std::shared_ptr<dix::Timeline> RenderNode::import_timeline(const os::Fd& file) const
{
    return has_timelines_ ? import_drm_timeline(file_, file) : nullptr;
}

} // namespace drivers
