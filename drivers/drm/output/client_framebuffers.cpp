#include "drivers/drm/output/client_framebuffers.hpp"

#include "os/log.hpp"
#include "render/buffer/dma_buf.hpp"

#include <system_error>

namespace drivers {

bool ClientFramebuffers::test(const render::BufferRef& buffer, const Crtc& crtc)
{
    prune();
    const auto [entry, is_new] = entries_.try_emplace(buffer.get(), Entry{buffer});
    try {
        // Only the GPU's own card knows the layout of a buffer without a modifier.
        if (is_new && (!is_foreign_ || buffer->dmabuf()->modifier != render::DmaBuf::implicit)) {
            auto framebuffer = std::make_shared<Framebuffer>(crtc.card(), *buffer);
            if (crtc.can_flip_to(framebuffer->id()))
                entry->second.framebuffer = std::move(framebuffer);
        }
    } catch (const std::system_error& failure) {
        os::log::debug("a window is copied instead of flipped: {}", failure.what());
    }
    return entry->second.framebuffer != nullptr;
}

std::shared_ptr<const Framebuffer> ClientFramebuffers::find(const render::Buffer& buffer) const
{
    const auto found = entries_.find(&buffer);
    return found == entries_.end() || found->second.buffer.expired() ? nullptr : found->second.framebuffer;
}

void ClientFramebuffers::reject(const render::Buffer& buffer)
{
    entries_.at(&buffer).framebuffer.reset();
}

void ClientFramebuffers::prune()
{
    std::erase_if(entries_, [](const auto& entry) { return entry.second.buffer.expired(); });
}

} // namespace drivers
