#pragma once

#include "os/event_loop.hpp"
#include "os/process.hpp"
#include "src/remote/encoding/bytes.hpp"

#include <atomic>

namespace remote {

/// Runs the ffmpeg that encodes a recording.
///
/// It has a session of its own, and finishes the file when its input ends. So the video survives Ctrl+C, and a crash of
/// the server. The file is written in pieces of a second, so that most of it also survives the death of ffmpeg.
class Ffmpeg : os::Pinned {
public:
    /// Returns whether the file's name ends as a format that can be recorded.
    static bool knows_format_of(std::string_view file);

    /// Frames of another size than `size` are fitted into that. Throws std::runtime_error, whose text starts with the
    /// flag.
    Ffmpeg(std::string_view flag, const std::string& file, render::Size size);

    /// Blocks until ffmpeg has taken the bytes. Returns false if it has gone, or when the time of hurry() is up. Any
    /// one thread may call it.
    bool feed(Bytes bytes) const;
    /// Gives feed() and finish() a few more seconds.
    void hurry();
    /// Ends the input, and waits for ffmpeg, which is killed when the time of hurry() is up.
    void finish();
    void kill() const;

    /// Returns whether ffmpeg has exited, and reaps it if so.
    bool has_exited() { return process_->poll().has_value(); }
    /// Returns why the file is incomplete, if it is, once ffmpeg has exited.
    std::optional<std::string> failure();

private:
    os::Fd input_;
    os::Fd errors_;
    std::optional<os::Process> process_;
    std::atomic<os::Clock::time_point> deadline_{os::Clock::time_point::max()};
    bool was_too_slow_ = false;
};

} // namespace remote
