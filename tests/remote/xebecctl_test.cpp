#include "tests/remote/vnc_fixture.hpp"

#include <csignal>

#include <fmt/core.h>

namespace test {
namespace {

using testing::HasSubstr;

std::string xebecctl()
{
    return std::filesystem::path{xebec}.replace_filename("xebecctl");
}

class Xebecctl : public testing::Test, protected VncServer {
protected:
    Outcome control(Words arguments) const
    {
        arguments.insert(arguments.begin(), xebecctl());
        return server.run(arguments);
    }

    /// Returns the size of a PNG file and the colour of its first pixel, as "W H R G B".
    static std::string describe(const std::string& file)
    {
        const char* script = R"(pngtopnm "$0" | pamfile -size; pngtopnm "$0" | pamcut 0 0 1 1 | pamtable)";
        return find_in(run({"sh", "-c", fmt::format("({}) | xargs", script), file}).output, "(.*)");
    }
};

TEST_F(Xebecctl, ListsServersWithoutConnectingAndReachesACommandsPrivateOne)
{
    Words command = novnc_flags();
    command.insert(command.begin(), xebec);
    command.insert(command.end(), {"-geometry", "30x20", "-webport", "auto", "--", "sh", "-c",
                                   "echo $DISPLAY $XAUTHORITY; exec sleep 1000"});
    Program other{command};
    ASSERT_TRUE(eventually([&] { return other.output().ends_with('\n'); }));
    const std::string display = find_in(other.output(), "(.*) ");
    Server terminating{{"-terminate"}};

    EXPECT_THAT(control({"list"}).output, HasSubstr(fmt::format("{} (pid {})\n    vnc_socket    {}\n", server.display(),
                                                                server.process().pid(), path)));
    write_file(directory / "list", control({"list", "--json"}).output);
    const char* script = "import json, sys\n"
                         "for s in json.load(open(sys.argv[1])):\n"
                         "    if s['pid'] == int(sys.argv[2]): print(s['display'], s['xauthority']); print(s['url'])";
    EXPECT_EQ(run({"python3", "-c", script, directory / "list", std::to_string(other.pid())}).output,
              other.output() + find_in(other.errors(), "open (.*)") + '\n');
    EXPECT_TRUE(Client{terminating}.sync());
    terminating.process().wait();

    EXPECT_EQ(control({"screenshot", directory / "shot.png", "--display", display}).status, 0);
    EXPECT_EQ(describe(directory / "shot.png"), "30 20 0 0 0");
    other.send_signal(SIGTERM);
    other.wait();
    EXPECT_THAT(control({"list"}).output, testing::Not(HasSubstr(fmt::format("(pid {})", other.pid()))));
}

TEST_F(Xebecctl, TakesScreenshotsOfAWindow)
{
    const auto window = client.show_window({600, 30, 700, 80}, 0x102030);
    const auto hidden = client.create_window({0, 0, 10, 10});
    client.sync();
    EXPECT_EQ(control({"screenshot", directory / "shot.png", "--window", fmt::format("{:#x}", window)}).status, 0);
    EXPECT_EQ(describe(directory / "shot.png"), "40 50 16 32 48");
    EXPECT_EQ(control({"screenshot", "-", fmt::format("--window={}", window)}).output,
              read_file(directory / "shot.png"));
    EXPECT_THAT(control({"screenshot", "-", "--window", std::to_string(hidden)}).errors, HasSubstr("is not visible"));
    EXPECT_THAT(control({"screenshot", "-", "--window", "0x1234"}).errors, HasSubstr("there is no window 0x1234"));
    EXPECT_THAT(control({"screenshot", directory / "no/such"}).errors, HasSubstr("No such file"));
}

TEST_F(Xebecctl, TakesScreenshotsAtEachDepth)
{
    for (const char* depth : {"8", "15", "16", "30"}) {
        run({xebec, "-geometry", "33x7", "-depth", depth, "--", "sh", "-c",
             R"(xsetroot -solid yellow && "$0" screenshot "$1")", xebecctl(), directory / depth});
        EXPECT_EQ(describe(directory / depth), "33 7 255 255 0") << depth;
    }
}

TEST_F(Xebecctl, ResizesTheScreenAndItsMonitor)
{
    Viewer viewer{path};
    for (const render::Size size : {render::Size{1001, 303}, {800, 600}, {1001, 303}, {10, 2000}}) {
        EXPECT_EQ(control({"resize", fmt::format("{}x{}", size.width, size.height)}).errors, "");
        EXPECT_EQ(screen_size(), size);
        EXPECT_THAT(server.run({"xrandr"}).output,
                    HasSubstr(fmt::format("primary {}x{}+0+0", size.width, size.height)));
        viewer.watch_until([&] { return viewer.size == size; });
    }
}

TEST_F(Xebecctl, WaitsUntilAnAreaIsStill)
{
    Program elsewhere = server.start({xebecctl(), "wait-still", "--for", "0.2", "--area", "100x100+0+0", "--json"});
    EXPECT_TRUE(eventually([&] {
        client.fill(client.root(), {100, 0, 110, 20}, 1);
        return client.sync() && !elsewhere.is_running();
    }));
    EXPECT_EQ(elsewhere.wait(), 0);
    EXPECT_GE(std::stod(find_in(elsewhere.output(), R"("still": true, "seconds": ([0-9.]+), "last_drawn": null)")),
              0.2);
}

TEST_F(Xebecctl, GivesUpOnAScreenThatIsNeverStill)
{
    // If this test is held up for the whole two seconds, the screen really is still, and it tries again.
    EXPECT_TRUE(eventually([&] {
        Program waiter = server.start({xebecctl(), "wait-still", "--for", "2", "--timeout", "2"});
        const bool has_ended = eventually([&] {
            client.fill(client.root(), {100, 0, 110, 20}, 1);
            return client.sync() && !waiter.is_running();
        });
        return has_ended && waiter.wait() == 3 && waiter.errors().ends_with("the last drawing was at 10x20+100+0\n");
    }));
}

TEST_F(Xebecctl, NamesWhatIsMistyped)
{
    const std::vector<std::pair<Words, std::string>> cases{
        {{}, "expected a command"},
        {{"lst"}, "unknown command lst"},
        {{"list", "--window", "1"}, "unexpected --window"},
        {{"resize", "100"}, "expected WxH"},
        {{"resize", "0x100"}, "expected WxH"},
        {{"screenshot"}, "expected the name of a file"},
        {{"wait-still", "--for", "nan"}, "expected a number of seconds"},
        {{"wait-still", "--area", "10x10"}, "expected WxH+X+Y"},
    };
    for (const auto& [arguments, message] : cases) {
        const Outcome outcome = control(arguments);
        EXPECT_EQ(outcome.status, 2);
        EXPECT_THAT(outcome.errors, HasSubstr(message));
    }
    EXPECT_EQ(control({"wait-still", "--area", "10x10+640+0"}).status, 1);
}

} // namespace
} // namespace test
