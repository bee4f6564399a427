#include "tests/protocol/waiting_parent.hpp"
#include "tests/support/client.hpp"
#include "tests/support/raw_client.hpp"
#include "tests/support/wait.hpp"

#include <csignal>

#include <fmt/core.h>
#include <gmock/gmock.h>

namespace test {
namespace {

using std::filesystem::exists;
using testing::HasSubstr;
using testing::MatchesRegex;

TEST(Startup, ABadFlagGetsOneLineThatNamesIt)
{
    const std::pair<Words, std::string> mistakes[] = {
        {{"-frobnicate"}, "unknown flag -frobnicate"},
        {{"-screen", "0"}, "-screen needs N WxHxD"},
        {{"-screen", "0", "640x480x7"}, "-screen 0 640x480x7: expected a depth"},
        {{":seven"}, ":seven: expected a number"},
        {{"-backend", "wayland"}, "-backend wayland: expected drm, headless or nested"},
        {{"-scren", "0"}, "unknown flag -scren; did you mean -screen?"},
        {{"--noreset"}, "did you mean -noreset?"},
        {{"xterm"}, "put -- before a command"},
        {{"-displayfd", "99"}, "-displayfd 99"},
        {{"-backend", "drm", "-device", "/no/such/card"}, "-device /no/such/card"},
        {{"-evil\nflag"}, "-evil\\x0aflag"},
        {{"--"}, "needs a command"},
    };
    for (auto [command, cause] : mistakes) {
        command.insert(command.begin(), {xebec, fmt::format(":{}", private_display())});
        const Outcome outcome = run(command);
        EXPECT_EQ(outcome.status, 1);
        EXPECT_THAT(outcome.errors, HasSubstr(cause));
        EXPECT_EQ(std::ranges::count(outcome.errors, '\n'), 1) << outcome.errors;
    }
}

TEST(Startup, ABusyDisplayIsReportedAndLeftAlone)
{
    const Server server;
    const Outcome outcome = run({xebec, server.display()});
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.errors, MatchesRegex("Xebec: display :[0-9]+ is in use: [^\n]*\n"));
    EXPECT_TRUE(exists(lock_of(server.number())));
    EXPECT_EQ((RawClient{server.number(), std::endian::little, RawClient::Transport::path}.set_up()), "");
}

TEST(Startup, TheLockAndTheSocketLastAsLongAsTheServer)
{
    {
        Server server{{fmt::format(":{}", private_display())}};
        EXPECT_EQ(read_file(lock_of(private_display())), fmt::format("{:10}\n", server.process().pid()));
        EXPECT_TRUE(exists(socket_of(private_display())));
        EXPECT_THAT(server.log(), HasSubstr("headless backend"));
    }
    EXPECT_FALSE(exists(lock_of(private_display())));
    EXPECT_FALSE(exists(socket_of(private_display())));
}

TEST(Startup, WhatAKilledServerLeftIsRecovered)
{
    const std::string display = fmt::format(":{}", private_display());
    Program victim{{xebec, display}};
    ASSERT_TRUE(eventually([] { return exists(socket_of(private_display())); }));
    victim.send_signal(SIGKILL);
    victim.wait();
    ASSERT_TRUE(exists(lock_of(private_display())));
    const Server server{{display}};
    EXPECT_EQ((RawClient{server.number(), std::endian::little, RawClient::Transport::path}.set_up()), "");
}

TEST(Startup, AParentThatIgnoresSigusr1IsToldWhenReadyAndAfterAReset)
{
    const char* script = R"(
        xdpyinfo >/dev/null && echo ready
        until [ $count = 2 ]; do sleep 0.01; done
        kill $! && wait $! && echo reset)";
    EXPECT_EQ(as_waiting_parent(xebec, script), "ready\nreset\n");
}

} // namespace
} // namespace test
