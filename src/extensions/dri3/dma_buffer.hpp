#pragma once

#include "dix/draw/pixmap.hpp"
#include "input/input.hpp"
#include "os/shared_memory.hpp"

namespace extensions::dri3 {

/// A dma-buf that holds a pixmap's pixels, mapped into the server. A GPU may be drawing in it at any time.
class DmaBuffer : os::Pinned {
public:
    /// Throws BadMatch unless the file is a dma-buf that can be mapped, and BadValue if it is too short.
    DmaBuffer(os::EventLoop& loop, os::Fd file, std::size_t offset, std::size_t length);
    ~DmaBuffer() { end_access(); }

    const os::Fd& file() const { return file_; }
    std::size_t size() const { return memory_->bytes().size(); }
    std::size_t offset() const { return offset_; }
    std::uint8_t* pixels() const { return &memory_->bytes()[offset_]; }

    /// By the kernel's implicit fences, after waiting this long for them.
    bool is_being_drawn(std::chrono::milliseconds patience = {}) const;
    /// Calls back when it no longer is.
    [[nodiscard]] os::Subscription await_drawing(std::function<void()> callback);

    /// Between these two, the CPU's caches agree with the GPU's. An access ends by itself before the server
    /// next waits.
    void begin_access();
    void end_access();

private:
    os::EventLoop& loop_;
    os::Fd file_;
    std::size_t offset_;
    std::shared_ptr<os::SharedMemory> memory_;
    std::optional<os::Watch> watch_;
    os::Signal<> drawn_;
    /// Runs during an access.
    os::Timer access_;
};

/// Knows which pixmaps are in dma-bufs, and bounds the descriptors that clients can make the server hold.
class Buffers : os::Pinned {
public:
    static Buffers& of(input::Input& input) { return input.attachments.get<Buffers>(); }

    /// The buffer keeps its buffer alive. Throws as a DmaBuffer does, and BadAlloc if there are too many.
    render::Buffer adopt(os::EventLoop& loop, os::Fd file, std::size_t offset, std::size_t stride, render::Size size,
                          int depth);
    /// Null for a pixmap in ordinary memory.
    std::shared_ptr<DmaBuffer> find(const dix::Pixmap& pixmap) const;
    void end_accesses() const;

private:
    std::map<const std::uint8_t*, std::weak_ptr<DmaBuffer>> by_pixels_;
};

} // namespace extensions::dri3
