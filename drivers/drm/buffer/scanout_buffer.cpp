#include "drivers/drm/buffer/scanout_buffer.hpp"

#include "drivers/gpu/gpu.hpp"

namespace drivers {

ScanoutBuffer::ScanoutBuffer(const PageSource& source, render::Size size)
{
    const auto& [card, gpu, is_foreign, depth] = source;
    try {
        if (gpu) {
            const auto use = is_foreign ? GbmAllocator::Use::foreign_scanout : GbmAllocator::Use::scanout;
            framebuffer_.emplace(card, gpu_buffer_.emplace(gpu->allocate_page(size, depth, use)));
            return;
        }
    } catch (const std::exception&) {
        gpu_buffer_.reset();
    }
    dumb_.emplace(card.descriptor(), size, depth).framebuffer_id();
}

} // namespace drivers
