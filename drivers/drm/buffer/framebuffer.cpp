#include "drivers/drm/buffer/framebuffer.hpp"

#include "os/scope_exit.hpp"
#include "render/buffer/dma_buf.hpp"

#include <xf86drm.h>

namespace drivers {

Framebuffer::Framebuffer(const Card& card, const render::Buffer& buffer) : card_{card.descriptor()}
{
    using render::DmaBuf;
    const DmaBuf& dmabuf = *buffer.dmabuf();
    std::array<std::uint32_t, DmaBuf::most_planes> handles{};
    std::array<std::uint32_t, DmaBuf::most_planes> strides{};
    std::array<std::uint32_t, DmaBuf::most_planes> offsets{};
    std::array<std::uint64_t, DmaBuf::most_planes> modifiers{};
    // The framebuffer keeps the memory. Planes in the same file get the same handle, which must be closed only once.
    const os::ScopeExit close_handles{[&] {
        for (auto each = handles.begin(); each != handles.end(); ++each)
            if (*each != 0 && std::find(handles.begin(), each, *each) == each)
                drmCloseBufferHandle(card_, *each);
    }};
    const bool names_modifier = dmabuf.modifier != DmaBuf::implicit &&
                                (dmabuf.modifier != DmaBuf::linear || card.capability(DRM_CAP_ADDFB2_MODIFIERS) != 0);
    for (std::size_t i = 0; i < dmabuf.planes.size(); ++i) {
        os::checked(drmPrimeFDToHandle(card_, dmabuf.planes[i].file.get(), &handles.at(i)),
                    "the card refuses a dma-buf");
        strides[i] = dmabuf.planes[i].stride;
        offsets[i] = dmabuf.planes[i].offset;
        modifiers[i] = names_modifier ? dmabuf.modifier : 0;
    }
    os::checked(drmModeAddFB2WithModifiers(
                    card_, buffer.size().width, buffer.size().height, render::fourcc_of(buffer.depth()), handles.data(),
                    strides.data(), offsets.data(), modifiers.data(), &id_, names_modifier ? DRM_MODE_FB_MODIFIERS : 0),
                "the card refuses a framebuffer");
}

} // namespace drivers
