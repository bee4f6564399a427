#pragma once

#include "render/buffer/dma_buf.hpp"

namespace dix {

/// A GPU that clients can render with. They share its memory with the server as dma-bufs.
class RenderDevice : os::Pinned {
public:
    virtual ~RenderDevice() = default;

    /// A descriptor for a client, which gives no control over the monitors. Empty if there is none to be had.
    virtual os::Fd open() const = 0;
    /// Throws std::bad_alloc.
    virtual render::DmaBuf allocate(render::Size size) const = 0;
};

} // namespace dix
