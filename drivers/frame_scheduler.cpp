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
          schedule();
      })}
{}

void FrameScheduler::damage(const render::Box& box)
{
    if (box.empty() || (!damage_.empty() && damage_.back().contains(box)))
        return;
    if (damage_.size() == damage_.capacity()) {
        for (const render::Box& other : damage_)
            damage_.front() = damage_.front().bounding_box(other);
        damage_.resize(1);
    }
    damage_.push_back(box);
    schedule();
}

void FrameScheduler::cancel()
{
    damage_.clear();
    is_frame_pending_ = false;
    timer_.stop();
}

void FrameScheduler::schedule()
{
    if (!is_frame_pending_ && !timer_.running() && !damage_.empty())
        timer_.start(std::max(next_frame_ - os::Clock::now(), gather_time_));
}

void FrameScheduler::commit()
{
    const auto boxes = std::exchange(damage_, {});
    is_frame_pending_ = true;
    bool is_taken = false;
    os::unless_out_of_memory(
        [&] { is_taken = output_.commit({buffer_, render::Region{std::span{boxes.data(), boxes.size()}}}); });
    if (is_taken)
        return;
    is_frame_pending_ = false;
    next_frame_ = os::Clock::now() + retry_delay;
    for (const render::Box& box : boxes)
        damage(box);
}

} // namespace drivers
