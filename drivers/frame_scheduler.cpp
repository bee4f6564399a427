#include "drivers/frame_scheduler.hpp"

#include "os/out_of_memory.hpp"

namespace drivers {
namespace {

constexpr std::chrono::milliseconds retry_delay{16};

} // namespace

FrameScheduler::FrameScheduler(os::EventLoop& loop, Output& output, const render::Buffer& buffer,
                               os::Clock::duration gather_time)
    : output_{output},
      buffer_{buffer},
      gather_time_{gather_time},
      timer_{loop, [this] { commit(); }},
      presented_{output.presented.subscribe([this](os::Clock::time_point next_frame) {
          is_frame_pending_ = false;
          next_frame_ = next_frame;
          std::exchange(awaiting_commit_, {}).emit();
          schedule();
      })}
{}

void FrameScheduler::damage(const render::Box& box)
{
    damage_.add(box);
    schedule();
}

void FrameScheduler::cancel()
{
    damage_ = {};
    is_frame_pending_ = false;
    timer_.stop();
    std::exchange(awaiting_commit_, {}).emit();
    std::exchange(awaiting_damage_, {}).emit();
}

os::Subscription FrameScheduler::await_frame(const std::function<void()>& callback)
{
    return damage_.empty() ? nullptr : awaiting_damage_.subscribe(callback);
}

void FrameScheduler::schedule()
{
    if (!is_frame_pending_ && !timer_.running() && !damage_.empty())
        timer_.start(std::max(next_frame_ - os::Clock::now(), gather_time_));
}

void FrameScheduler::commit()
{
    const render::DamageList changes = std::exchange(damage_, {});
    std::swap(awaiting_commit_, awaiting_damage_);
    is_frame_pending_ = true;
    bool is_taken = false;
    os::unless_out_of_memory([&] { is_taken = output_.commit({buffer_, render::Region{changes.boxes()}}); });
    if (is_taken)
        return;
    std::swap(awaiting_commit_, awaiting_damage_);
    is_frame_pending_ = false;
    next_frame_ = os::Clock::now() + retry_delay;
    for (const render::Box& box : changes.boxes())
        damage(box);
}

} // namespace drivers
