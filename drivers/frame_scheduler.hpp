#pragma once

#include "drivers/output.hpp"
#include "render/region/damage_list.hpp"

namespace drivers {

/// Gathers an output's damage, and commits a frame when there is some and the last frame is displayed. An idle screen
/// causes no wake-ups.
class FrameScheduler : os::Pinned {
public:
    /// The scheduler waits for `gather_time` after the first damage, to take in the rest of what a program draws for
    /// one frame.
    FrameScheduler(os::EventLoop& loop, Output& output, const render::Buffer& buffer,
                   os::Clock::duration gather_time = {});
    ~FrameScheduler() { cancel(); }

    /// The box is in the coordinates of the output's picture. This never allocates.
    void damage(const render::Box& box);
    /// Forgets the damage, and the frame that has yet to be displayed.
    void cancel();
    /// Calls back once, when all damage so far is displayed or forgotten. Returns null if there is nothing to wait for.
    [[nodiscard]] os::Subscription await_frame(const std::function<void()>& callback);

private:
    void schedule();
    void commit();

    Output& output_;
    const render::Buffer& buffer_;
    os::Clock::duration gather_time_;
    render::DamageList damage_;
    /// These have the listeners that wait for the damage, and for the frame that was committed.
    os::Signal<> awaiting_damage_;
    os::Signal<> awaiting_commit_;
    bool is_frame_pending_ = false;
    os::Clock::time_point next_frame_;
    os::Timer timer_;
    os::Subscription presented_;
};

} // namespace drivers
