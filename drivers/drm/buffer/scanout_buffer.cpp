#include "drivers/drm/buffer/scanout_buffer.hpp"

#include "drivers/gpu/gpu.hpp"
#include "os/log.hpp"

namespace drivers {

ScanoutBuffer::ScanoutBuffer(const Card& card, Gpu* gpu, render::Size size)
{
    try {
        if (gpu) {
            framebuffer_.emplace(card, gpu_buffer_.emplace(gpu->allocate_for_scanout(size)));
            return;
        }
    } catch (const std::exception&) {
        gpu_buffer_.reset();
        os::log::warning("{} cannot scan out a GPU buffer of {}x{}, so frames pass through the CPU", card.path(),
                         size.width, size.height);
    }
    dumb_.emplace(card.descriptor(), size, 24).framebuffer_id();
}

} // namespace drivers
