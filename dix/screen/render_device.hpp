#pragma once

#include "os/fd.hpp"
#include "os/handle.hpp"
#include "render/region/geometry.hpp"

#include <cstddef>

namespace dix {

/// A GPU that clients can render with. They share its memory with the server as dma-bufs.
class RenderDevice : os::Pinned {
public:
    /// Rows of 32-bit pixels, one after the other.
    struct Buffer {
        os::Fd file;
        std::size_t stride = 0;
    };

    virtual ~RenderDevice() = default;

    /// A descriptor for a client, which gives no control over the monitors. Empty if there is none to be had.
    virtual os::Fd open() const = 0;
    /// Throws std::bad_alloc.
    virtual Buffer allocate(render::Size size) const = 0;
};

} // namespace dix
