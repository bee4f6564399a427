#include "tests/support/raw_client.hpp"
#include "tests/support/wait.hpp"

#include <csignal>
#include <list>

#include <fmt/core.h>
#include <gmock/gmock.h>

namespace test {
namespace {

using testing::HasSubstr;

class Locks : public testing::Test {
protected:
    void TearDown() override { std::filesystem::remove(path); }

    void write_lock(pid_t pid, std::chrono::seconds age) const
    {
        std::filesystem::remove(path);
        write_file(path, fmt::format("{:10}\n", pid));
        std::filesystem::last_write_time(path, std::filesystem::file_time_type::clock::now() - age);
    }

    /// A program that does nothing, under a name of the test's choosing.
    Program& idler(const std::string& name)
    {
        std::filesystem::create_symlink("/usr/bin/sleep", directory / name);
        Program& program = idling.emplace(Words{directory / name, "3600"});
        EXPECT_TRUE(eventually([&] { return read_file(fmt::format("/proc/{}/comm", program.pid())) == name + '\n'; }));
        return program;
    }

    void expect_taken_over() const
    {
        Server server{{display}};
        EXPECT_EQ(read_file(path), fmt::format("{:10}\n", server.process().pid()));
        EXPECT_THAT(server.log(), HasSubstr("nothing serves the display"));
    }

    void expect_kept_by(pid_t pid) const
    {
        const Outcome outcome = run({xebec, display, "--", "true"});
        EXPECT_EQ(outcome.status, 1);
        EXPECT_THAT(outcome.errors, HasSubstr(fmt::format("process {} holds", pid)));
        EXPECT_EQ(read_file(path), fmt::format("{:10}\n", pid));
    }

    const std::string display = fmt::format(":{}", private_display());
    const std::string path = lock_of(private_display());
    const TemporaryDirectory directory;
    std::optional<Program> idling;
};

TEST_F(Locks, AProcessThatIsYoungerThanTheLockDidNotWriteIt)
{
    write_lock(idler("Xorg").pid(), std::chrono::hours{1});
    expect_taken_over();
}

TEST_F(Locks, AnotherProgramLosesTheLockIfItNeverListens)
{
    write_lock(idler("editor").pid(), {});
    expect_taken_over();
}

TEST_F(Locks, AZombieLosesTheLock)
{
    const pid_t pid = idler("Xorg").pid();
    write_lock(pid, {});
    ::kill(pid, SIGKILL);
    ASSERT_TRUE(
        eventually([&] { return read_file(fmt::format("/proc/{}/stat", pid)).find(") Z") != std::string::npos; }));
    expect_taken_over();
}

TEST_F(Locks, AServerThatIsStillStartingKeepsTheLock)
{
    const pid_t pid = idler("Xorg").pid();
    write_lock(pid, {});
    expect_kept_by(pid);
}

TEST_F(Locks, ADisplayThatIsServedKeepsItsLockWhateverThatNames)
{
    const pid_t pid = idler("editor").pid();
    for (Words flags : {Words{}, Words{"-nolisten", "unix", "-listen", "inet", "-loopback"}}) {
        flags.insert(flags.end(), {display, "-nolock", "-nolisten", "local"});
        const Server serving{flags};
        write_lock(pid, std::chrono::hours{1});
        expect_kept_by(pid);
    }
}

TEST_F(Locks, OneOfSeveralServersTakesAStaleLock)
{
    write_lock(idler("editor").pid(), std::chrono::hours{1});
    std::list<Program> servers;
    for (int i = 0; i < 4; ++i)
        servers.emplace_back(Words{xebec, display, "-screen", "0", "64x64x24"});
    const auto is_running = [](Program& server) { return server.is_running(); };
    ASSERT_TRUE(eventually([&] { return std::ranges::count_if(servers, is_running) == 1; }));
    Program& winner = *std::ranges::find_if(servers, is_running);
    EXPECT_TRUE(eventually([&] { return winner.errors().find("headless backend") != std::string::npos; }));
    EXPECT_EQ(read_file(path), fmt::format("{:10}\n", winner.pid()));
    EXPECT_EQ(RawClient{private_display()}.set_up(), "");
    winner.send_signal(SIGTERM);
    EXPECT_EQ(winner.wait(), 0);
}

} // namespace
} // namespace test
