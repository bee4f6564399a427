#pragma once

#include "os/fd.hpp"
#include "render/buffer/buffer.hpp"

#include <stdexcept>

namespace render {

/// Describes linear rows of 32-bit pixels in memory that a GPU shares.
struct DmaBuf {
    os::Fd file;
    std::size_t stride = 0;
    std::size_t offset = 0;

    /// Returns the length of the file in bytes.
    std::size_t file_size() const;
};

/// Says why a dma-buf cannot become a buffer.
struct BadDmaBuf : std::exception {
    enum class Reason { not_mappable, too_short };

    explicit BadDmaBuf(Reason why) : reason{why} {}

    Reason reason;
};

/// Makes a buffer whose pixels the CPU reaches by mapping the dma-buf. Throws BadDmaBuf.
Buffer map_dmabuf(DmaBuf dmabuf, Size size, int depth);

} // namespace render
