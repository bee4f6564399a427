#include "src/remote/video/ffmpeg.hpp"

#include "os/output_file.hpp"
#include "os/text.hpp"
#include "src/remote/video/video_frame.hpp"

#include <csignal>
#include <filesystem>
#include <ranges>
#include <thread>

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

namespace remote {
namespace {

struct VideoFormat {
    std::string_view extension;
    std::string_view flags;
};

/// Both encoders hand out each frame at once, and spend as little time on it as they can.
constexpr VideoFormat video_formats[] = {
    {".webm",
     "-c:v libvpx -deadline realtime -cpu-used -12 -lag-in-frames 0 -static-thresh 100 -crf 10 -qmin 4 -qmax 36 "
     "-b:v 20M -cluster_time_limit 1000 -f webm"},
    {".mp4", "-c:v libx264 -preset ultrafast -tune zerolatency -crf 23 -level 5.2 -colorspace smpte170m -movflags "
             "frag_keyframe+empty_moov+default_base_moof -frag_duration 1000000 -f mp4"},
};

const VideoFormat* format_of(std::string_view file)
{
    const std::string extension = os::lower_case(std::filesystem::path{file}.extension().string());
    const auto* found = std::ranges::find(video_formats, extension, &VideoFormat::extension);
    return found == std::end(video_formats) ? nullptr : found;
}

std::vector<std::string> command_for(const VideoFormat& format, render::Size size)
{
    // The file is opened here and passed as standard output, so its name never meets ffmpeg's syntax. Opening that by
    // name lets ffmpeg seek, to write the duration.
    const std::string line = fmt::format(
        "ffmpeg -nostdin -loglevel error -probesize 32 -fpsprobesize 0 -fflags +noparse -f ivf -c:v pgmyuv -threads 1 "
        "-i pipe:0 -vf scale=min({0}\\,iw):min({1}\\,ih):force_original_aspect_ratio=decrease:force_divisible_by=2,"
        "pad={0}:{1}:-1:-1,setsar=1 -vsync passthrough -enc_time_base 1:1000 -pix_fmt yuv420p -g 120 -threads 1 "
        "-flush_packets 1 {2} -y /proc/self/fd/1",
        size.width, size.height, format.flags);
    std::vector<std::string> words;
    for (std::string_view rest = line; !rest.empty();)
        words.emplace_back(os::take_word(rest));
    return words;
}

bool is_on_path(const std::string& program)
{
    const char* const path = std::getenv("PATH");
    for (const auto part : std::views::split(std::string_view{path ? path : "/bin:/usr/bin"}, ':'))
        if (::access((std::filesystem::path{part.begin(), part.end()} / program).c_str(), X_OK) == 0)
            return true;
    return false;
}

} // namespace

bool Ffmpeg::knows_format_of(std::string_view file)
{
    return format_of(file) != nullptr;
}

Ffmpeg::Ffmpeg(std::string_view flag, const std::string& file, render::Size size)
    : errors_{os::checked(::memfd_create("ffmpeg-errors", MFD_CLOEXEC), "cannot make a file for ffmpeg's errors")}
{
    // This comes first, so that an earlier video is not emptied for nothing.
    if (!is_on_path("ffmpeg"))
        throw std::runtime_error{fmt::format("{} needs ffmpeg, which is not on PATH", flag)};
    const os::Fd output = os::open_output_file(flag, file, 0666);
    std::array<int, 2> ends{};
    os::checked(::pipe2(ends.data(), O_CLOEXEC), "cannot make a pipe to ffmpeg");
    const os::Fd far_end{ends[0]};
    input_ = os::Fd{ends[1]};
    ::fcntl(input_.get(), F_SETPIPE_SZ, 1 << 20);
    ::fcntl(input_.get(), F_SETFL, O_NONBLOCK);
    size = video_size_for(size);
    try {
        process_.emplace(command_for(*format_of(file), size), std::span<const os::Process::Variable>{},
                         os::Process::Setup{{far_end.get(), output.get(), errors_.get()}, true});
    } catch (const std::system_error& failure) {
        throw std::runtime_error{fmt::format("{}: {}", flag, failure.what())};
    }
    // On a busy machine, it is the video that should lose frames, and not the tests that should slow down.
    constexpr int niceness = 10;
    ::setpriority(PRIO_PROCESS, process_->id(), ::getpriority(PRIO_PROCESS, 0) + niceness);
    feed(bytes_of(video_stream_header(size)));
}

bool Ffmpeg::feed(Bytes bytes) const
{
    constexpr int milliseconds_between_looks = 250;
    while (!bytes.empty()) {
        if (const auto count = ::write(input_.get(), bytes.data(), bytes.size()); count >= 0) {
            bytes = bytes.subspan(count);
            continue;
        }
        if (errno != EAGAIN || os::Clock::now() > deadline_.load())
            return false;
        if (pollfd room{input_.get(), POLLOUT}; ::poll(&room, 1, milliseconds_between_looks) < 0 && errno != EINTR)
            return false;
    }
    return true;
}

void Ffmpeg::hurry()
{
    deadline_ = os::Clock::now() + std::chrono::seconds{20};
}

void Ffmpeg::kill() const
{
    process_->send_signal(SIGKILL);
}

void Ffmpeg::finish()
{
    input_ = {};
    while (!has_exited()) {
        if (os::Clock::now() > deadline_.load() && !std::exchange(was_too_slow_, true))
            kill();
        std::this_thread::sleep_for(std::chrono::milliseconds{2});
    }
}

std::optional<std::string> Ffmpeg::failure()
{
    if (was_too_slow_)
        return "ffmpeg has not finished in time";
    std::array<char, 512> start{};
    const auto count = ::pread(errors_.get(), start.data(), start.size(), 0);
    if (const std::string_view text{start.data(), static_cast<std::size_t>(std::max<ssize_t>(count, 0))}; !text.empty())
        return fmt::format("ffmpeg says: {}", text.substr(0, text.find('\n')));
    if (const int status = process_->poll().value_or(0); status != 0)
        return fmt::format("ffmpeg has exited with status {}", status);
    return std::nullopt;
}

} // namespace remote
