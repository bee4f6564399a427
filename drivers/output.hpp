#pragma once

#include "os/event_loop.hpp"
#include "os/signal.hpp"
#include "render/buffer/buffer.hpp"
#include "render/region/region.hpp"

namespace drivers {

/// Describes one picture for an output.
struct Frame {
    /// The output takes its picture from this buffer, and is finished with it when commit() returns. It may instead
    /// scan out a dma-buf that the buffer has borrowed, and then keeps that until the next frame is displayed.
    const render::Buffer& buffer;
    /// This much of the output's picture differs from the last frame's.
    render::Region damage;
};

/// Shows frames: on a monitor, or in a window of another server. A FrameScheduler decides when to commit one.
class Output : os::Pinned {
public:
    virtual ~Output() = default;

    /// Starts to show a frame. Returns false if the output is busy, and wants the frame again a little later.
    virtual bool commit(const Frame& frame) = 0;

    /// This is emitted once for each frame that was taken, when it is displayed, with the earliest time for the next.
    os::Signal<os::Clock::time_point> presented;
};

} // namespace drivers
