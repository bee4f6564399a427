#pragma once

#include "render/buffer/dma_buf.hpp"

namespace drivers {

/// Allocates a GPU's memory through GBM, which it loads.
class GbmAllocator {
public:
    /// Memory that another card scans out is linear, the one layout that any two agree on.
    enum class Use { rendering, scanout, foreign_scanout };

    /// Throws std::runtime_error, with the reason.
    explicit GbmAllocator(const std::shared_ptr<const os::Fd>& render_node);

    /// Returns the GBM device, for EGL.
    const std::shared_ptr<void>& device() const { return device_; }
    /// Returns a dma-buf with one plane and an implicit modifier. Throws std::bad_alloc.
    render::DmaBuf allocate(render::Size size, int depth, Use use) const;

private:
    struct Functions;

    std::shared_ptr<const Functions> gbm_;
    std::shared_ptr<void> device_;
};

} // namespace drivers
