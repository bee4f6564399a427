#pragma once

#include "render/buffer/dma_buf.hpp"

namespace dix {

/// Represents a GPU that clients can render with. They share its memory with the server as dma-bufs.
class RenderDevice : os::Pinned {
public:
    virtual ~RenderDevice() = default;

    /// Returns a descriptor for a client, which gives no control over the monitors. It is empty if none is available.
    virtual os::Fd open() const = 0;
    /// Allocates a dma-buf of that size. Throws std::bad_alloc.
    virtual render::DmaBuf allocate(render::Size size) const = 0;
};

} // namespace dix
