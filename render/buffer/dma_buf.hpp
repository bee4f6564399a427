#pragma once

#include "os/event_loop.hpp"
#include "os/fd.hpp"
#include "render/buffer/buffer.hpp"

#include <stdexcept>

namespace render {

/// Describes an image in memory that GPUs and processes share. Its format follows from its depth; see fourcc_of().
struct DmaBuf {
    /// These modifiers stand for plain rows, and for a layout that only the driver knows.
    static constexpr std::uint64_t linear = 0;
    static constexpr std::uint64_t implicit = (1ULL << 56) - 1;
    static constexpr std::size_t most_planes = 4;

    struct Plane {
        os::Fd file;
        std::uint32_t stride = 0;
        std::uint32_t offset = 0;

        /// Returns the length of the file in bytes.
        std::size_t file_size() const;
    };

    static DmaBuf of(Plane plane, std::uint64_t modifier);

    /// The first plane has the pixels. Any others have what a compressed layout needs.
    std::vector<Plane> planes;
    std::uint64_t modifier = implicit;
};

/// Returns the DRM format of depth 16, 24, 30 or 32, or zero for any other depth.
std::uint32_t fourcc_of(int depth);

/// Says why a dma-buf cannot become a buffer.
struct BadDmaBuf : std::exception {
    enum class Reason { unusable, too_short };

    explicit BadDmaBuf(Reason why) : reason{why} {}

    Reason reason;
};

/// Throws BadDmaBuf unless each plane's file is a dma-buf that is long enough, as far as the layout is known.
void require_room(const DmaBuf& dmabuf, Size size);

/// Watches the fences that the kernel keeps with a dma-buf, which tell when GPUs are using it.
class ImplicitFences : os::Pinned {
public:
    explicit ImplicitFences(const DmaBuf& dmabuf) : file_{dmabuf.planes.front().file.get()} {}

    /// Returns whether the access would still have to wait after `patience`. A reader waits for the GPU's writes, and a
    /// writer for its reads too.
    bool hinder(Access access, std::chrono::milliseconds patience = {}) const;
    /// Calls back once, when the writes are finished.
    [[nodiscard]] os::Subscription await_writes(os::EventLoop& loop, const std::function<void()>& callback);

private:
    int file_;
    std::optional<os::Watch> watch_;
    os::Signal<> written_;
};

/// Makes a buffer whose pixels the CPU reaches by mapping a linear dma-buf. Throws BadDmaBuf.
Buffer map_dmabuf(DmaBuf dmabuf, Size size, int depth);

} // namespace render
