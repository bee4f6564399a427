#pragma once

#include "dix/screen/render_device.hpp"
#include "drivers/headless/memory_display.hpp"
#include "os/shared_memory.hpp"

#include <fcntl.h>
#include <unistd.h>

namespace test {

/// Stands for a dma-buf on a machine whose caches are not coherent. The file holds what the GPU sees, and the CPU has a
/// copy that agrees with it only between begin_access() and end_access().
class IncoherentCache final : public render::Coherence {
public:
    IncoherentCache(render::DmaBuf dmabuf, std::span<std::uint8_t> cache) : dmabuf_{std::move(dmabuf)}, cache_{cache} {}

    void begin_access(const render::Region&, render::Access) override
    {
        if (accesses_++ == 0)
            std::ignore = ::pread(plane().file.get(), cache_.data(), cache_.size(), plane().offset);
    }

    void end_access(const render::Box&, render::Access access) override
    {
        if (access == render::Access::write)
            std::ignore = ::pwrite(plane().file.get(), cache_.data(), cache_.size(), plane().offset);
        --accesses_;
    }

    const render::DmaBuf* dmabuf() const override { return &dmabuf_; }
    bool is_being_drawn() const override { return is_gpu_busy; }
    os::Subscription await_drawing(os::EventLoop&, const std::function<void()>& callback) override
    {
        return gpu_finished.subscribe(callback);
    }

    // One fake GPU draws on all buffers.
    static inline bool is_gpu_busy = false;
    static inline os::Signal<> gpu_finished;

private:
    const render::DmaBuf::Plane& plane() const { return dmabuf_.planes.front(); }

    render::DmaBuf dmabuf_;
    std::span<std::uint8_t> cache_;
    int accesses_ = 0;
};

/// A screen in memory that offers DRI3, and takes any file for a dma-buf.
class FakeGpuDisplay : public drivers::MemoryDisplay {
public:
    using MemoryDisplay::MemoryDisplay;

    render::Renderer& renderer() override { return renderer_; }
    dix::RenderDevice* render_device() override { return &device_; }
    /// Returns the file of the last buffer that the server allocated.
    const os::Fd& last_allocation() const { return device_.last; }

private:
    struct Renderer : render::SoftwareRenderer {
        render::Buffer import(render::DmaBuf dmabuf, render::Size size, int depth) override
        {
            const std::size_t stride = dmabuf.planes.front().stride;
            if (dmabuf.planes.front().offset + stride * size.height > dmabuf.planes.front().file_size())
                throw render::BadDmaBuf{render::BadDmaBuf::Reason::too_short};
            const auto cache = std::make_shared<std::vector<std::uint8_t>>(stride * size.height);
            render::Buffer buffer{size, depth, stride, {cache, cache->data()}};
            buffer.raw_memory().coherence = std::make_unique<IncoherentCache>(std::move(dmabuf), *cache);
            return buffer;
        }
    };

    struct Device : dix::RenderDevice {
        os::Fd open() const override { return os::Fd{::open("/dev/null", O_RDONLY | O_CLOEXEC)}; }
        render::DmaBuf allocate(render::Size size, int) const override
        {
            const std::size_t stride = render::padded_stride(size.width, 32);
            if (stride * size.height > 1 << 20)
                throw std::bad_alloc{};
            last = os::SharedMemory::create_file(stride * size.height);
            return render::DmaBuf::of({last.duplicate(), static_cast<std::uint32_t>(stride)}, render::DmaBuf::linear);
        }

        mutable os::Fd last;
    };

    Renderer renderer_;
    Device device_;
};

} // namespace test
