#pragma once

#include "os/worker.hpp"
#include "src/remote/screen/screen_tap.hpp"
#include "src/remote/settings.hpp"
#include "src/remote/video/ffmpeg.hpp"
#include "src/remote/video/video_frame.hpp"

namespace remote {

/// Records the first screen with its cursor, for -record and -record-on-failure. It outlives server resets.
///
/// A frame is taken when the screen has changed and ffmpeg has taken the last one, and it carries the time at which it
/// was taken. So a still screen costs little, and a slow encoder only skips frames.
class Recorder : os::Pinned {
public:
    /// The video has the given size. Throws std::runtime_error if ffmpeg is missing or the file cannot be written.
    Recorder(os::EventLoop& loop, VideoSettings settings, render::Size size);
    ~Recorder();

    /// Records one generation. The result must not outlive `input`.
    [[nodiscard]] os::Subscription follow(input::Input& input);
    /// Notices if ffmpeg has exited too soon. Call it on SIGCHLD.
    void poll_encoder();
    /// Completes the file, or removes it if it was wanted only after a failure. A failure of the recording itself is
    /// only logged. Call it before the last generation ends.
    void finish(bool has_run_failed);

private:
    std::string_view flag() const { return settings_.is_only_for_failure ? "-record-on-failure" : "-record"; }
    void schedule();
    void take_frame();
    void report_failure();

    const VideoSettings settings_;
    Ffmpeg ffmpeg_;
    std::unique_ptr<ScreenTap> tap_;
    const os::Clock::time_point start_ = os::Clock::now();
    std::optional<std::chrono::milliseconds> last_time_;
    os::Timer timer_;
    bool has_stopped_ = false;

    // These belong to the worker while it is busy.
    Picture picture_;
    VideoFrame frame_;
    bool was_fed_ = true;
    os::Worker worker_;
};

} // namespace remote
