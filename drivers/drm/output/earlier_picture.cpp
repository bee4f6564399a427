#include "drivers/drm/output/earlier_picture.hpp"

#include "os/scope_exit.hpp"
#include "render/software/convert.hpp"

#include <drm_fourcc.h>
#include <sys/mman.h>
#include <xf86drm.h>

namespace drivers {

std::optional<render::Buffer> read_picture(const Card& card, std::uint32_t crtc)
{
    const int descriptor = card.descriptor();
    const os::Handle<drmModeCrtc, drmModeFreeCrtc> state{drmModeGetCrtc(descriptor, crtc)};
    if (!state || !state->mode_valid || state->buffer_id == 0)
        return std::nullopt;
    const os::Handle<drmModeFB2, drmModeFreeFB2> buffer{drmModeGetFB2(descriptor, state->buffer_id)};
    if (!buffer)
        return std::nullopt;
    const os::ScopeExit close_handles{[&] {
        for (const std::uint32_t handle : buffer->handles)
            if (handle != 0)
                drmCloseBufferHandle(descriptor, handle);
    }};

    const bool is_linear = !(buffer->flags & DRM_MODE_FB_MODIFIERS) || buffer->modifier == DRM_FORMAT_MOD_LINEAR;
    const bool is_rgb = buffer->pixel_format == DRM_FORMAT_XRGB8888 || buffer->pixel_format == DRM_FORMAT_ARGB8888;
    drm_mode_map_dumb mapping{.handle = buffer->handles[0]};
    if (!is_linear || !is_rgb || drmIoctl(descriptor, DRM_IOCTL_MODE_MAP_DUMB, &mapping) != 0)
        return std::nullopt;
    const std::size_t length = buffer->offsets[0] + std::size_t{buffer->pitches[0]} * buffer->height;
    void* memory = ::mmap(nullptr, length, PROT_READ, MAP_SHARED, descriptor, static_cast<off_t>(mapping.offset));
    if (memory == MAP_FAILED)
        return std::nullopt;
    const auto unmap = [memory, length](const std::uint8_t*) { ::munmap(memory, length); };
    const render::Buffer all{
        {static_cast<int>(buffer->width), static_cast<int>(buffer->height)},
        24,
        buffer->pitches[0],
        std::shared_ptr<std::uint8_t>{static_cast<std::uint8_t*>(memory) + buffer->offsets[0], unmap}};
    render::Buffer picture{{state->mode.hdisplay, state->mode.vdisplay}, 24};
    render::transfer(all, {-static_cast<int>(state->x), -static_cast<int>(state->y)}, picture, picture.bounds());
    return picture;
}

} // namespace drivers
