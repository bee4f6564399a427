#include "drivers/drm/buffer/dumb_buffer.hpp"

#include "os/fd.hpp"
#include "render/buffer/dma_buf.hpp"

#include <system_error>

#include <sys/mman.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

namespace drivers {

DumbBuffer::DumbBuffer(int card, render::Size size, int depth) : card_{card}
{
    drm_mode_create_dumb created{
        .height = static_cast<std::uint32_t>(size.height), .width = static_cast<std::uint32_t>(size.width), .bpp = 32};
    os::checked(drmIoctl(card, DRM_IOCTL_MODE_CREATE_DUMB, &created), "cannot allocate video memory");
    handle_ = created.handle;

    drm_mode_map_dumb mapping{.handle = handle_};
    void* memory = MAP_FAILED;
    if (drmIoctl(card, DRM_IOCTL_MODE_MAP_DUMB, &mapping) == 0)
        memory =
            ::mmap(nullptr, created.size, PROT_READ | PROT_WRITE, MAP_SHARED, card, static_cast<off_t>(mapping.offset));
    if (memory == MAP_FAILED) {
        const int error = errno;
        release();
        throw std::system_error{error, std::generic_category(), "cannot map video memory"};
    }
    const auto unmap = [length = created.size](std::uint8_t* start) { ::munmap(start, length); };
    try {
        memory_ = {static_cast<std::uint8_t*>(memory), unmap};
        buffer_.emplace(size, depth, created.pitch, memory_);
    } catch (const std::bad_alloc&) {
        release();
        throw;
    }
}

std::uint32_t DumbBuffer::framebuffer_id()
{
    if (framebuffer_id_ == 0) {
        const std::uint32_t handles[4] = {handle_};
        const std::uint32_t pitches[4] = {static_cast<std::uint32_t>(buffer_->stride())};
        const std::uint32_t offsets[4] = {};
        os::checked(drmModeAddFB2(card_, buffer_->size().width, buffer_->size().height,
                                  render::fourcc_of(buffer_->depth()), handles, pitches, offsets, &framebuffer_id_, 0),
                    "the card refuses a framebuffer");
    }
    return framebuffer_id_;
}

void DumbBuffer::release()
{
    if (framebuffer_id_ != 0)
        drmModeRmFB(card_, framebuffer_id_);
    drm_mode_destroy_dumb destroyed{.handle = handle_};
    drmIoctl(card_, DRM_IOCTL_MODE_DESTROY_DUMB, &destroyed);
}

} // namespace drivers
