#include "drivers/gpu/gbm_allocator.hpp"

#include "os/shared_library.hpp"

#include <gbm.h>

namespace drivers {

struct GbmAllocator::Functions {
    Functions()
    {
        const os::SharedLibrary library{"libgbm.so.1", "libgbm1"};
        library.look_up(create_device, "gbm_create_device");
        library.look_up(device_destroy, "gbm_device_destroy");
        library.look_up(bo_create, "gbm_bo_create");
        library.look_up(bo_destroy, "gbm_bo_destroy");
        library.look_up(bo_get_fd, "gbm_bo_get_fd");
        library.look_up(bo_get_stride, "gbm_bo_get_stride");
        library.look_up(bo_get_offset, "gbm_bo_get_offset");
    }

    decltype(&gbm_create_device) create_device = nullptr;
    decltype(&gbm_device_destroy) device_destroy = nullptr;
    decltype(&gbm_bo_create) bo_create = nullptr;
    decltype(&gbm_bo_destroy) bo_destroy = nullptr;
    decltype(&gbm_bo_get_fd) bo_get_fd = nullptr;
    decltype(&gbm_bo_get_stride) bo_get_stride = nullptr;
    decltype(&gbm_bo_get_offset) bo_get_offset = nullptr;
};

GbmAllocator::GbmAllocator(const std::shared_ptr<const os::Fd>& render_node) : gbm_{std::make_shared<Functions>()}
{
    gbm_device* const device = gbm_->create_device(render_node->get());
    if (!device)
        throw std::runtime_error{"GBM has no driver for it"};
    // The device needs its descriptor to the end.
    device_ = {device, [render_node, destroy = gbm_->device_destroy](gbm_device* doomed) { destroy(doomed); }};
}

render::DmaBuf GbmAllocator::allocate(render::Size size, int depth, Use use) const
{
    const std::uint32_t flags = GBM_BO_USE_RENDERING | (use == Use::scanout ? GBM_BO_USE_SCANOUT : 0) |
                                (use == Use::foreign_scanout ? GBM_BO_USE_LINEAR : 0);
    const std::unique_ptr<gbm_bo, decltype(&gbm_bo_destroy)> object{
        gbm_->bo_create(static_cast<gbm_device*>(device_.get()), size.width, size.height, render::fourcc_of(depth),
                        flags),
        gbm_->bo_destroy};
    os::Fd file{object ? gbm_->bo_get_fd(object.get()) : -1};
    if (!file)
        throw std::bad_alloc{};
    return render::DmaBuf::of(
        {std::move(file), gbm_->bo_get_stride(object.get()), gbm_->bo_get_offset(object.get(), 0)},
        render::DmaBuf::implicit);
}

} // namespace drivers
