#include "src/remote/video/recorder.hpp"

#include "os/log.hpp"
#include "os/out_of_memory.hpp"

#include <filesystem>

namespace remote {
namespace {

using namespace std::chrono_literals;

constexpr auto shortest_video_frame = 33ms;
/// A still screen is repeated this often, so that the video is about as long as the run even after a crash.
constexpr auto longest_video_frame = 1000ms;
/// Programs erase and then draw, so a frame waits this long for the rest of a change.
constexpr auto time_to_finish_drawing = 4ms;

} // namespace

Recorder::Recorder(os::EventLoop& loop, VideoSettings settings, render::Size size)
    : settings_{std::move(settings)},
      ffmpeg_{flag(), settings_.file, size},
      timer_{loop, [this] { take_frame(); }},
      worker_{loop}
{}

Recorder::~Recorder()
{
    // The worker is joined next, and must not wait for ever.
    ffmpeg_.hurry();
}

os::Subscription Recorder::follow(input::Input& input)
{
    if (has_stopped_)
        return {};
    tap_ = std::make_unique<ScreenTap>(input, [this] { schedule(); });
    tap_->set_painting_cursor(true);
    take_frame();
    return {this, [](Recorder* recorder) { recorder->tap_.reset(); }};
}

void Recorder::schedule()
{
    if (!tap_ || worker_.is_busy())
        return;
    const auto last = start_ + last_time_.value_or(0ms);
    const auto next = last + (tap_->has_changes() ? shortest_video_frame : longest_video_frame);
    timer_.start(std::max<os::Clock::duration>(next - os::Clock::now(), time_to_finish_drawing));
}

void Recorder::take_frame()
{
    if (!tap_ || worker_.is_busy())
        return;
    const auto elapsed = std::chrono::duration_cast<std::chrono::milliseconds>(os::Clock::now() - start_);
    last_time_ = last_time_ ? std::max(elapsed, *last_time_ + 1ms) : 0ms;
    // If there is no memory for this frame, a later one is tried.
    timer_.start(longest_video_frame);
    const render::Region changed = tap_->update(picture_).damage;
    const auto feed = [this, damage = std::vector(changed.boxes().begin(), changed.boxes().end()), time = *last_time_] {
        was_fed_ = ffmpeg_.feed(frame_.update(picture_, damage, time));
    };
    worker_.start(feed, [this] {
        if (was_fed_)
            schedule();
        else
            tap_.reset();
    });
}

void Recorder::poll_encoder()
{
    if (has_stopped_ || !ffmpeg_.has_exited())
        return;
    has_stopped_ = true;
    tap_.reset();
    report_failure();
}

void Recorder::finish(bool has_run_failed)
{
    const bool is_wanted = has_run_failed || !settings_.is_only_for_failure;
    if (!std::exchange(has_stopped_, true)) {
        ffmpeg_.hurry();
        if (!is_wanted)
            ffmpeg_.kill();
        // The last frame gives the video its length, and shows how the run ended.
        os::unless_out_of_memory([this] {
            worker_.finish();
            take_frame();
            worker_.finish();
        });
        tap_.reset();
        ffmpeg_.finish();
        if (is_wanted)
            report_failure();
    }
    if (std::error_code ignored; !is_wanted && std::filesystem::is_regular_file(settings_.file, ignored))
        std::filesystem::remove(settings_.file, ignored);
}

void Recorder::report_failure()
{
    if (const auto reason = ffmpeg_.failure())
        os::log::error("{} {}: the video is incomplete: {}", flag(), settings_.file, *reason);
}

} // namespace remote
