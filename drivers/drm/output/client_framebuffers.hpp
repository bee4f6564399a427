#pragma once

#include "drivers/drm/buffer/framebuffer.hpp"
#include "drivers/drm/kms/crtc.hpp"

namespace drivers {

/// Remembers which of clients' buffers a CRTC can scan out, since a client presents the same few again and again.
class ClientFramebuffers {
public:
    /// A foreign card is not that of the GPU which clients render with.
    explicit ClientFramebuffers(bool is_foreign) : is_foreign_{is_foreign} {}

    /// Returns whether the CRTC can scan the buffer out. The first time, it asks the card.
    bool test(const render::BufferRef& buffer, const Crtc& crtc);
    /// Returns the framebuffer of a buffer that has passed the test, or null.
    std::shared_ptr<const Framebuffer> find(const render::Buffer& buffer) const;
    /// Records that the card has refused to flip to the buffer after all.
    void reject(const render::Buffer& buffer);
    /// Frees the framebuffers of buffers that have gone.
    void prune();

private:
    struct Entry {
        std::weak_ptr<const render::Buffer> buffer;
        std::shared_ptr<const Framebuffer> framebuffer;
    };

    bool is_foreign_;
    std::map<const render::Buffer*, Entry> entries_;
};

} // namespace drivers
