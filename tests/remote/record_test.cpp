#include "tests/remote/vnc_fixture.hpp"

#include <csignal>
#include <sstream>

#include <fmt/core.h>
#include <sys/stat.h>

namespace test {
namespace {

using Clock = std::chrono::steady_clock;
using testing::HasSubstr;

struct Frame {
    double time = 0;
    /// Each channel is rounded to all or nothing.
    std::uint32_t color = 0;
};

class Recording : public testing::TestWithParam<const char*> {
protected:
    /// The test can see what ffmpeg has been given, and when it is done.
    Recording()
    {
        set_ffmpeg(fmt::format("tee '{}' | {} \"$@\"; status=$?; touch '{}'; exit $status", directory / "input",
                               shell_command(unpacked({"ffmpeg"})), directory / "done"));
    }

    void set_ffmpeg(const std::string& script) const
    {
        write_file(directory / "ffmpeg", "#!/bin/sh\n" + script + '\n');
        ::chmod((directory / "ffmpeg").c_str(), 0755);
    }

    /// Paints the screen, and waits until ffmpeg is given that. A frame ends with the red difference of its last
    /// pixels.
    void paint(const Client& client, std::uint32_t color) const
    {
        client.fill(client.root(), {0, 0, 1000, 1000}, color);
        client.sync();
        const char last_byte = static_cast<char>(color == 0xff0000 ? 240 : color == 0x00ff00 ? 34 : 110);
        ASSERT_TRUE(eventually([&] { return read_file(directory / "input").ends_with(last_byte); }));
    }

    std::vector<Frame> frames(render::Point at) const
    {
        const std::string colors =
            run(unpacked({"ffmpeg", "-i", video, "-vf", fmt::format("format=rgb24,crop=1:1:{}:{}", at.x, at.y),
                          "-vsync", "passthrough", "-f", "rawvideo", "-"}))
                .output;
        std::istringstream times{probe("packet=pts_time")};
        std::vector<Frame> all(colors.size() / 3);
        for (std::size_t index = 0; index < colors.size(); ++index)
            all.at(index / 3).color = all[index / 3].color << 8 | (colors[index] & 0x80 ? 0xff : 0);
        for (Frame& frame : all)
            times >> frame.time;
        return all;
    }

    std::string probe(const std::string& entries) const
    {
        return run(unpacked({"ffprobe", "-show_entries", entries, "-of", "default=nw=1:nk=1", video})).output;
    }

    TemporaryDirectory directory;
    const std::string video = directory / (std::string{"a: run."} + GetParam());
    const Words with_ffmpeg{"PATH=" + directory.path() + ":/usr/bin:/bin"};
};

TEST_P(Recording, HasTrueTimesAndTheCursorThroughAResize)
{
    struct Change {
        std::uint32_t color;
        Clock::time_point earliest, latest;
    };
    std::array<Change, 3> changes{{{0xff0000}, {0x00ff00}, {0x0000ff}}};
    const auto before_start = Clock::now();
    std::optional<Server> server{std::in_place, Words{"-record", video, "-screen", "0", "319x240x24"}, with_ffmpeg};
    const auto after_start = Clock::now();
    {
        const Client client{*server};
        server->run({"xsetroot", "-cursor_name", "dot"});
        client.move_pointer({160, 40});
        for (Change& change : changes) {
            // This is the time that the video has to show.
            std::this_thread::sleep_for(std::chrono::milliseconds{400});
            if (change.color == 0x0000ff)
                EXPECT_EQ(server->run({"xrandr", "-s", "640x480"}).status, 0);
            change.earliest = Clock::now();
            paint(client, change.color);
            change.latest = Clock::now();
        }
        server.reset();
    }

    EXPECT_EQ(probe("stream=width,height"), "320\n240\n");
    const std::vector<Frame> all = frames({250, 200});
    ASSERT_FALSE(all.empty());
    EXPECT_EQ(all.front().time, 0);
    const auto seconds = [](Clock::duration duration) { return std::chrono::duration<double>{duration}.count(); };
    for (const Change& change : changes) {
        const auto first = std::ranges::find(all, change.color, &Frame::color);
        ASSERT_NE(first, all.end()) << change.color;
        EXPECT_GE(first->time, seconds(change.earliest - after_start) - 0.002);
        EXPECT_LE(first->time, seconds(change.latest - before_start));
    }
    const auto green = std::ranges::find(all, 0x00ff00, &Frame::color) - all.begin();
    EXPECT_EQ(frames({160, 40}).at(green).color, 0);
}

TEST_P(Recording, PlaysAfterTheServerIsKilled)
{
    const int display = private_display();
    Program server{{xebec, fmt::format(":{}", display), "-screen", "0", "64x64x24", "-record", video, "-nolock",
                    "-nolisten", "unix", "-displayfd", "1", "-nocursor"},
                   with_ffmpeg};
    ASSERT_TRUE(eventually([&] { return !server.output().empty(); }));
    const Client client{fmt::format(":{}", display)};
    paint(client, 0x00ff00);
    server.send_signal(SIGKILL);
    ASSERT_TRUE(eventually([&] { return std::filesystem::exists(directory / "done"); }));
    const std::vector<Frame> all = frames({10, 10});
    ASSERT_FALSE(all.empty());
    EXPECT_EQ(all.back().color, 0x00ff00);
}

TEST_P(Recording, AFullDiskGivesOneLineAndDoesNotFailTheRun)
{
    std::filesystem::create_symlink("/dev/full", video);
    const Outcome outcome = run({xebec, "-screen", "0", "64x64x24", "-record", video, "--", "true"}, with_ffmpeg);
    EXPECT_EQ(outcome.status, 0);
    EXPECT_THAT(outcome.errors, HasSubstr("No space left on device"));
    EXPECT_EQ(std::ranges::count(outcome.errors, '\n'), 1);
}

INSTANTIATE_TEST_SUITE_P(Formats, Recording, testing::Values("webm", "mp4"),
                         [](const auto& test) { return test.param; });

using AnyRecording = Recording;

TEST_P(AnyRecording, OnFailureKeepsTheFileOnlyThen)
{
    const auto status_of = [&](const char* script) {
        const Outcome outcome = run(
            {xebec, "-screen", "0", "64x64x24", "-record-on-failure", video, "--", "sh", "-c", script}, with_ffmpeg);
        EXPECT_EQ(outcome.errors, "");
        return outcome.status;
    };
    EXPECT_EQ(status_of("xsetroot -solid red; exit 7"), 7);
    const std::vector<Frame> all = frames({5, 5});
    ASSERT_FALSE(all.empty());
    EXPECT_EQ(all.back().color, 0xff0000);
    EXPECT_EQ(status_of("true"), 0);
    EXPECT_FALSE(std::filesystem::exists(video));
}

TEST_P(AnyRecording, AStalledEncoderHoldsNoClientUp)
{
    set_ffmpeg(fmt::format("until [ -e '{}' ]; do sleep 0.05; done; cat >'{}'", directory / "go", directory / "input"));
    const Server server{{"-record", video, "-screen", "0", "1280x1024x24"}, with_ffmpeg};
    const Client client{server};
    for (std::uint32_t frame = 1; frame <= 200; ++frame) {
        client.fill(client.root(), {0, 0, 200, 200}, frame);
        ASSERT_EQ(client.pixel(client.root(), {5, 5}), frame);
    }
    write_file(directory / "go", "");
}

TEST_P(AnyRecording, SaysAtTheStartWhatIsMissing)
{
    write_file(video, "an earlier video");
    const Outcome outcome = run({xebec, "-record", video, "--", "/bin/echo", "ran"}, {"PATH=" + directory / "none"});
    EXPECT_EQ(outcome.status, 1);
    EXPECT_EQ(outcome.output, "");
    EXPECT_THAT(outcome.errors, HasSubstr("-record needs ffmpeg"));
    EXPECT_EQ(read_file(video), "an earlier video");
    EXPECT_THAT(run({xebec, "-record", "run.gif"}).errors, HasSubstr("expected a name that ends in .webm or .mp4"));
    EXPECT_THAT(run({xebec, "-record", directory / "no/such.mp4", "--", "true"}, with_ffmpeg).errors,
                HasSubstr("No such file"));
}

INSTANTIATE_TEST_SUITE_P(Formats, AnyRecording, testing::Values("webm"), [](const auto& test) { return test.param; });

} // namespace
} // namespace test
