#pragma once

#include "drivers/drm/kms/card.hpp"
#include "render/buffer/buffer.hpp"

namespace drivers {

/// Makes a dma-buf known to a card, for scanning out. Destroying it disables any CRTC that still shows it.
class Framebuffer : os::Pinned {
public:
    /// The buffer is in a dma-buf. Throws std::system_error if the card refuses it.
    Framebuffer(const Card& card, const render::Buffer& buffer);
    ~Framebuffer() { drmModeRmFB(card_, id_); }

    std::uint32_t id() const { return id_; }

private:
    int card_;
    std::uint32_t id_ = 0;
};

} // namespace drivers
