#pragma once

#include "render/buffer/dma_buf.hpp"

namespace dix {

/// Represents a DRM timeline synchronisation object, whose points are signalled in order.
class Timeline : os::Pinned {
public:
    virtual ~Timeline() = default;

    virtual bool has_reached(std::uint64_t point) const = 0;
    /// Calls back when the point is signalled, until the subscription ends. Throws std::bad_alloc.
    [[nodiscard]] virtual os::Subscription await(os::EventLoop& loop, std::uint64_t point,
                                                 std::function<void()> callback) = 0;
    /// Signals the point when the sync file is signalled, or at once if that is empty.
    virtual void signal(std::uint64_t point, const os::Fd& after) = 0;
};

/// Represents a GPU that clients can render with. They share its memory with the server as dma-bufs.
class RenderDevice : os::Pinned {
public:
    virtual ~RenderDevice() = default;

    /// Returns a descriptor for a client, which gives no control over the monitors. It is empty if none is available.
    virtual os::Fd open() const = 0;
    /// Returns whether the major and minor numbers are those of one of the GPU's device files.
    virtual bool has_node(std::uint32_t, std::uint32_t) const { return false; }
    /// Returns the name by which libglvnd knows the GPU's GLX library.
    virtual std::string_view glx_vendor() const { return "mesa"; }

    virtual bool shares_depth(int depth) const { return depth == 24 || depth == 32; }
    /// Returns the modifiers that dma-bufs of a shared depth may have, besides an implicit one.
    virtual std::vector<std::uint64_t> modifiers(int) const { return {render::DmaBuf::linear}; }
    /// Allocates a dma-buf with one plane. Throws std::bad_alloc.
    virtual render::DmaBuf allocate(render::Size size, int depth) const = 0;

    virtual bool has_timelines() const { return false; }
    /// Returns null if the file is no synchronisation object.
    virtual std::shared_ptr<Timeline> import_timeline(const os::Fd&) const { return nullptr; }
};

} // namespace dix
