#pragma once

#include "dix/screen/render_device.hpp"
#include "drivers/headless/memory_display.hpp"
#include "os/shared_memory.hpp"

#include <fcntl.h>
#include <unistd.h>

namespace test {

/// Stands for a dma-buf on a machine whose caches are not coherent. The file holds what the GPU sees, and the CPU has a
/// copy that agrees with it only between begin_access() and end_access().
class IncoherentMemory final : public render::Memory {
public:
    IncoherentMemory(render::DmaBuf dmabuf, std::vector<std::uint8_t> cache)
        : Memory{cache.data(), &description_}, description_{std::move(dmabuf)}, cache_{std::move(cache)}
    {}

    bool begin_access(render::Access) override
    {
        if (accesses_++ == 0)
            std::ignore = ::pread(description_.file.get(), cache_.data(), cache_.size(), offset());
        return true;
    }

    void end_access(render::Access access) override
    {
        if (access == render::Access::write)
            std::ignore = ::pwrite(description_.file.get(), cache_.data(), cache_.size(), offset());
        --accesses_;
    }

private:
    off_t offset() const { return static_cast<off_t>(description_.offset); }

    render::DmaBuf description_;
    std::vector<std::uint8_t> cache_;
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
            const std::size_t stride = dmabuf.stride;
            if (dmabuf.offset + stride * size.height > dmabuf.file_size())
                throw render::BadDmaBuf{render::BadDmaBuf::Reason::too_short};
            std::vector<std::uint8_t> cache(stride * size.height);
            return {size, depth, stride, render::MemoryRef{new IncoherentMemory{std::move(dmabuf), std::move(cache)}}};
        }
    };

    struct Device : dix::RenderDevice {
        os::Fd open() const override { return os::Fd{::open("/dev/null", O_RDONLY | O_CLOEXEC)}; }
        render::DmaBuf allocate(render::Size size) const override
        {
            const std::size_t stride = render::padded_stride(size.width, 32);
            if (stride * size.height > 1 << 20)
                throw std::bad_alloc{};
            last = os::SharedMemory::create_file(stride * size.height);
            return {last.duplicate(), stride};
        }

        mutable os::Fd last;
    };

    Renderer renderer_;
    Device device_;
};

} // namespace test
