#pragma once

#include "os/handle.hpp"
#include "render/buffer/buffer.hpp"

#include <optional>

namespace drivers {

/// Owns memory that a card can show, with 32 bits for each pixel. It is slow to read, so it is only ever written.
class DumbBuffer : os::Pinned {
public:
    /// The depth is 24 or 30, or 32 for a cursor.
    DumbBuffer(int card, render::Size size, int depth);
    ~DumbBuffer() { release(); }

    render::Buffer& buffer() { return *buffer_; }
    /// Returns the mapped memory, so that the caller can make a render::Buffer of it with another layout.
    const std::shared_ptr<std::uint8_t>& memory() const { return memory_; }
    std::uint32_t handle() const { return handle_; }
    /// Returns the ID of the framebuffer, which is made on first use. Throws std::system_error, like the constructor.
    std::uint32_t framebuffer_id();

private:
    void release();

    int card_;
    std::uint32_t handle_ = 0;
    std::uint32_t framebuffer_id_ = 0;
    std::shared_ptr<std::uint8_t> memory_;
    std::optional<render::Buffer> buffer_;
};

} // namespace drivers
