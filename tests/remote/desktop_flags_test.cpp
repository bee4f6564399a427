#include "tests/remote/vnc_fixture.hpp"

#include <csignal>

#include <fmt/core.h>

namespace test {
namespace {

using testing::HasSubstr;

bool has_ended(const std::string& pid)
{
    // An orphan stays a zombie where the first process reaps none.
    const std::string status = read_file(fmt::format("/proc/{}/status", std::stoi(pid)));
    return status.empty() || status.find("State:\tZ") != std::string::npos;
}

TEST(WindowManagerFlag, ManagesTheScreenBeforeTheCommandAndEndsWithTheServer)
{
    const TemporaryDirectory directory;
    const std::string manager = fmt::format("sleep 1000 & echo $! >'{}'; echo noise >&2; exec {}", directory / "pid",
                                            shell_command(unpacked({"openbox"})));
    const Outcome outcome = run({xebec, "-wm", manager, "--", "sh", "-c", "xprop -root; exit 5"});
    EXPECT_EQ(outcome.status, 5);
    EXPECT_THAT(outcome.output, HasSubstr("_NET_SUPPORTING_WM_CHECK(WINDOW)"));
    EXPECT_EQ(outcome.errors, "");
    EXPECT_TRUE(eventually([&] { return has_ended(read_file(directory / "pid")); }));
}

TEST(WindowManagerFlag, ComesBeforeReadinessAndAgainAfterAReset)
{
    Server server{{"-wm", shell_command(unpacked({"twm", "-f", "/dev/null"}))}, {"LC_ALL=C"}};
    const auto is_managed = [](const Client& client) {
        const auto attributes = REPLY(client, get_window_attributes, client.root());
        return attributes && (attributes->all_event_masks & XCB_EVENT_MASK_SUBSTRUCTURE_REDIRECT) != 0;
    };
    const Client first{server};
    EXPECT_TRUE(is_managed(first));
    server.process().send_signal(SIGHUP);
    ASSERT_TRUE(eventually([&] { return !first.sync(); }));
    const Client second{server};
    EXPECT_TRUE(eventually([&] { return is_managed(second); }));
}

TEST(WindowManagerFlag, SaysWhyItHasNotComeUp)
{
    for (const auto& [manager, reason] :
         {std::pair{"no-such-manager", "status 127 before managing the screen; it said: "},
          {"echo bad theme >&2; exit 2", "status 2 before managing the screen; it said: bad theme\n"}}) {
        const Outcome outcome = run({xebec, "-wm", manager, "--", "echo", "ran"});
        EXPECT_EQ(outcome.status, 1);
        EXPECT_EQ(outcome.output, "");
        EXPECT_THAT(outcome.errors, HasSubstr(reason));
    }
}

TEST(WindowManagerFlag, ASignalWhileWaitingIsNoSuccess)
{
    const Outcome outcome = run({xebec, "-wm", "kill $PPID; exec sleep 1000", "--", "echo", "ran"});
    EXPECT_EQ(outcome.status, 128 + SIGTERM);
    EXPECT_EQ(outcome.output, "");
}

TEST(ScaleFlag, SetsTheResourcesThatToolkitsRead)
{
    EXPECT_EQ(run({xebec, "-scale", "1.5", "--", "xrdb", "-query"}).output, "Xcursor.size:\t36\nXft.dpi:\t144\n");
    for (const char* value : {"0", "nan", "2x", "", "9"})
        EXPECT_THAT(run({xebec, "-scale", value}).errors, HasSubstr("expected a factor from 0.5 to 8"));
}

TEST(GeometryFlag, WorksWithDepthAsOnXvnc)
{
    EXPECT_THAT(run({xebec, "-depth", "16", "-geometry", "321x123", "--", "xwininfo", "-root"}).output,
                HasSubstr("Width: 321\n  Height: 123\n  Depth: 16\n"));
    EXPECT_THAT(run({xebec, "-backend", "headless", "-depth", "8", "--", "xwininfo", "-root"}).output,
                HasSubstr("Depth: 8\n"));
    EXPECT_THAT(run({xebec, "-geometry", "321"}).errors, HasSubstr("expected WIDTHxHEIGHT"));
    EXPECT_THAT(run({xebec, "-depth", "12"}).errors, HasSubstr("expected 8, 15, 16, 24 or 30"));
}

} // namespace
} // namespace test
