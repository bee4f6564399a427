#include "tests/support/server.hpp"
#include "tests/support/wait.hpp"

#include <csignal>
#include <list>
#include <set>

#include <fmt/core.h>
#include <gmock/gmock.h>

namespace test {
namespace {

using std::filesystem::exists;
using testing::HasSubstr;

Outcome run_command(const std::string& script)
{
    return run({xebec, "--", "sh", "-c", script});
}

TEST(Command, ItsStatusAndOutputAreItsOwn)
{
    const Outcome outcome = run_command("xdpyinfo | grep 'vendor string'; echo complaint >&2; exit 42");
    EXPECT_EQ(outcome.status, 42);
    EXPECT_EQ(outcome.output, "vendor string:    Xebec\n");
    EXPECT_EQ(outcome.errors, "complaint\n");
    EXPECT_EQ(run_command("kill -KILL $$").status, 128 + SIGKILL);
    EXPECT_EQ(run({xebec, "--", "/no/such/program"}).status, 127);
}

TEST(Command, OnlyItsCookieGetsIn)
{
    EXPECT_EQ(run_command("stat -c %a $XAUTHORITY").output, "600\n");
    EXPECT_THAT(run_command("XAUTHORITY=/dev/null xdpyinfo").errors, HasSubstr("Authorization required"));
}

TEST(Command, ItsCookieIsFiledForThisHostAndForAnyOther)
{
    // The families are Wild and Local. Some libraries know only the second.
    EXPECT_EQ(run_command("xauth nlist | cut -c1-4 | sort -r").output, "ffff\n0100\n");
    EXPECT_EQ(run_command("xauth list | grep -c ^$(uname -n)/unix$DISPLAY").output, "1\n");
}

TEST(Command, TheServerNeverResets)
{
    EXPECT_EQ(run_command("xprop -root -f KEPT 8s -set KEPT yes && xprop -root KEPT").output,
              "KEPT(STRING) = \"yes\"\n");
}

TEST(Command, NothingIsLeftBehind)
{
    const TemporaryDirectory directory;
    const Outcome outcome = run({xebec, fmt::format(":{}", private_display()), "--", "sh", "-c", "ls $TMPDIR"},
                                {"TMPDIR=" + directory.path()});
    EXPECT_THAT(outcome.output, HasSubstr("xebec-auth"));
    EXPECT_TRUE(std::filesystem::is_empty(directory.path()));
    EXPECT_FALSE(exists(lock_of(private_display())));
    EXPECT_FALSE(exists(socket_of(private_display())));
}

TEST(Command, SignalsAreForwarded)
{
    for (const int signal : {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2}) {
        // A shell cannot trap a signal that it inherits as ignored.
        const auto script = fmt::format("trap 'exit 7' {}; echo waiting; while :; do sleep 0.01; done", signal);
        Program program{{"env", "--default-signal", xebec, "--", "sh", "-c", script}};
        ASSERT_TRUE(eventually([&] { return program.output() == "waiting\n"; }));
        program.send_signal(signal);
        EXPECT_EQ(program.wait(), 7) << signal;
    }
}

TEST(Command, ServersStartedAtOnceGetDifferentDisplays)
{
    std::list<Program> programs;
    for (int i = 0; i < 100; ++i)
        programs.emplace_back(Words{xebec, "--", "sh", "-c", "echo $DISPLAY; exec sleep 1000"});
    std::set<std::string> displays;
    for (const Program& program : programs) {
        ASSERT_TRUE(eventually([&] { return program.output().ends_with('\n'); }));
        displays.insert(program.output());
    }
    EXPECT_EQ(displays.size(), programs.size());
    for (Program& program : programs) {
        program.send_signal(SIGTERM);
        EXPECT_EQ(program.wait(), 128 + SIGTERM);
    }
}

TEST(Command, GetsOneSignalForOneCtrlC)
{
    // The server takes signals in order, so a second SIGINT would arrive before the SIGTERM.
    const char* counter = R"(
import os, signal
signals = {signal.SIGINT, signal.SIGTERM}
signal.pthread_sigmask(signal.SIG_BLOCK, signals)
os.kill(os.getppid(), signal.SIGSTOP)
print("ready", flush=True)
signal.sigwait({signal.SIGINT})
os.kill(os.getppid(), signal.SIGTERM)
os.kill(os.getppid(), signal.SIGCONT)
print("then", signal.sigwait(signals).name))";
    const char* terminal = R"(
import os, pty, sys
pid, terminal = pty.fork()
if pid == 0:
    os.execvp(sys.argv[1], sys.argv[1:])
lines = os.fdopen(terminal)
lines.readline()
os.write(terminal, b"\x03")
print(lines.readline())
os.waitpid(pid, 0))";
    const Outcome outcome = run({"/usr/bin/python3", "-c", terminal, "env", "--default-signal", xebec, "-backend",
                                 "headless", "--", "/usr/bin/python3", "-c", counter});
    EXPECT_THAT(outcome.output, HasSubstr("then SIGTERM")) << outcome.errors;
}

TEST(Command, KeepsItsOwnDescriptorLimitHoweverLarge)
{
    for (const std::string limit : {"100", "$(ulimit -Hn)"}) {
        const auto script =
            fmt::format("ulimit -Sn {}; ulimit -n; '{}' -- sh -c 'xdpyinfo >/dev/null && ulimit -n'", limit, xebec);
        const std::string output = run({"sh", "-c", script}).output;
        EXPECT_EQ(output.substr(0, output.size() / 2), output.substr(output.size() / 2));
    }
}

/// Runs the server as the first process of a container, with a /tmp and sockets of its own.
class Container : public testing::Test {
protected:
    void SetUp() override
    {
        if (run({"unshare", "-Urnpf", "--mount-proc", "mount", "-t", "tmpfs", "none", "/tmp"}).status != 0)
            GTEST_SKIP() << "this machine allows no user namespaces";
    }

    static Outcome run_after(const std::string& preparation, const std::string& command)
    {
        // The server and what tests preload may be under /tmp. The leak checker cannot work in the first process.
        const auto script = fmt::format(
            "exec 9<'{}'; mount -t tmpfs none /tmp; {}; exec /proc/self/fd/9 -- sh -c \"$0\"", xebec, preparation);
        return run({"unshare", "-Urnpf", "--mount-proc", "sh", "-ec", script, command},
                   {"TMPDIR=/dev/shm", "ASAN_OPTIONS=detect_leaks=0", "LD_PRELOAD="});
    }
};

TEST_F(Container, AsFirstProcessItReapsOrphansAndPassesSignalsOn)
{
    const Outcome outcome =
        run_after(":", "echo $PPID; orphan=$(true & echo $!); while [ -e /proc/$orphan ]; do :; done; "
                       "trap 'exit 5' TERM; kill 1; while :; do :; done");
    EXPECT_EQ(outcome.output, "1\n");
    EXPECT_EQ(outcome.status, 5) << outcome.errors;
}

TEST_F(Container, ItNeedsNoSocketDirectoryAndNoLock)
{
    for (const char* preparation :
         {"mkdir /tmp/.X11-unix; mount -t tmpfs -o ro none /tmp/.X11-unix", "mount -o remount,ro /tmp"}) {
        const Outcome outcome = run_after(preparation, "xdpyinfo | grep vendor.string");
        EXPECT_EQ(outcome.output, "vendor string:    Xebec\n") << preparation;
        EXPECT_EQ(outcome.errors, "");
    }
}

TEST_F(Container, StaleLocksAreTakenOver)
{
    for (const char* contents : {"1", "4242", "rubbish"}) {
        const auto preparation =
            fmt::format("echo {} >/tmp/.X100-lock; mkdir /tmp/.X11-unix; touch /tmp/.X11-unix/X100", contents);
        EXPECT_EQ(run_after(preparation, "xdpyinfo >/dev/null && echo $DISPLAY").output, ":100\n") << contents;
    }
}

} // namespace
} // namespace test
