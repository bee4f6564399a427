#pragma once

#include "os/fd.hpp"
#include "render/buffer/buffer.hpp"

namespace drivers {

/// Allocates a card's memory, to draw in and not to display. It takes no terminal, seat or monitor, and leaves the card
/// free for a display server.
class DumbMemory {
public:
    /// Throws, saying what to do, unless the path is that of a card with dumb buffers.
    explicit DumbMemory(const std::string& path);

    /// All pixels start as zero. The buffer may outlive this object. Throws std::bad_alloc.
    render::Buffer allocate(render::Size size, int depth) const;

private:
    std::shared_ptr<const os::Fd> card_;
};

} // namespace drivers
