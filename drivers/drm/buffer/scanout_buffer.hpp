#pragma once

#include "drivers/drm/buffer/dumb_buffer.hpp"
#include "drivers/drm/buffer/framebuffer.hpp"

namespace drivers {

class Gpu;

/// Says where a monitor's buffers come from.
struct PageSource {
    const Card& card;
    /// If this is null, they are dumb buffers.
    Gpu* gpu;
    /// This is true if the card is not the GPU's own.
    bool is_foreign;
    int depth;
};

/// Owns a buffer that the server paints and a monitor shows: the GPU's if possible, or else a dumb buffer.
class ScanoutBuffer : os::Pinned {
public:
    /// Throws std::system_error if the card has no memory for it.
    ScanoutBuffer(const PageSource& source, render::Size size);

    bool is_on_gpu() const { return framebuffer_.has_value(); }
    render::Buffer& buffer() { return is_on_gpu() ? *gpu_buffer_ : dumb_->buffer(); }
    std::uint32_t framebuffer_id() { return is_on_gpu() ? framebuffer_->id() : dumb_->framebuffer_id(); }

private:
    std::optional<render::Buffer> gpu_buffer_;
    std::optional<Framebuffer> framebuffer_;
    std::optional<DumbBuffer> dumb_;
};

} // namespace drivers
