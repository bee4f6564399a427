#include "tests/support/server.hpp"

#include <csignal>

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <sys/socket.h>
#include <unistd.h>

namespace test {
namespace {

using testing::HasSubstr;

/// Runs a script in which $0 is the server and $1 an empty directory.
Outcome run_script_with_directory(const std::string& script)
{
    const TemporaryDirectory directory;
    return run({"bash", "-c", script, xebec, directory.path()});
}

TEST(OutputFiles, EachCanBeAPipe)
{
    for (const auto& [flag, contents] :
         {std::pair{"-trace", "request GetAtomName"}, {"-logfile", "headless backend"}, {"-screenshot", "IEND"}}) {
        for (const char* script :
             {R"("$0" {} >(cat) -- sh -c 'xlsatoms >/dev/null'; s=$?; wait $!; exit $s)",
              R"(set -o pipefail; "$0" {} /dev/stdout -- sh -c 'xlsatoms >/dev/null' | cat)",
              R"(set -o pipefail; {{ "$0" {} /proc/$BASHPID/fd/1 -- sh -c 'xlsatoms >/dev/null'; exit; }} | cat)",
              R"(mkfifo "$1/p"; cat "$1/p" & "$0" {} "$1/p" -- sh -c 'xlsatoms >/dev/null' && wait)"}) {
            const Outcome outcome = run_script_with_directory(fmt::format(fmt::runtime(script), flag));
            EXPECT_EQ(outcome.status, 0) << flag << ' ' << script << outcome.errors;
            EXPECT_THAT(outcome.output, HasSubstr(contents)) << flag << ' ' << script;
        }
    }
}

TEST(OutputFiles, ADescriptorCanBeASocketOrASharedFile)
{
    std::array<int, 2> ends{};
    os::checked(::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()), "socketpair");
    const os::Fd reader{ends[0]};
    Program server{{xebec, "-logfile", "/dev/fd/3", "--", "true"}, {}, os::Fd{ends[1]}.get()};
    EXPECT_EQ(server.wait(), 0) << server.errors();
    std::string log(4096, '\0');
    EXPECT_GT(::read(reader.get(), log.data(), log.size()), 0);
    EXPECT_THAT(log, HasSubstr("headless backend"));

    EXPECT_THAT(run_script_with_directory(R"(echo earlier; "$0" -logfile /dev/stdout -- true)").output,
                testing::StartsWith("earlier\n["));
}

TEST(OutputFiles, OnlyInheritedDescriptorsCanBeNamed)
{
    // The first is for reading, and by then the server has opened the second for itself.
    for (const std::string path : {"/dev/fd/0", "/dev/fd/4", "/dev/fd/999"}) {
        const Outcome outcome = run_script_with_directory(R"("$0" -trace )" + path + " -- true 4>&-");
        EXPECT_EQ(outcome.status, 1);
        EXPECT_THAT(outcome.errors, HasSubstr("-trace " + path));
    }
}

TEST(OutputFiles, ALimitOnTheirSizeNeverKillsTheServer)
{
    const auto limited = [](const std::string& arguments) {
        return run_script_with_directory(R"((ulimit -c 0 -f 1; "$0" )" + arguments +
                                         R"(; echo "status $?") 2>&1 | cat)")
            .output;
    };
    EXPECT_THAT(limited(R"(-trace "$1/t" -- xlsatoms)"),
                testing::AllOf(HasSubstr("the trace ends here"), HasSubstr("status 0")));
    EXPECT_THAT(limited(R"(-screenshot "$1/s" -- true)"), testing::EndsWith("File too large\nstatus 1\n"));
    EXPECT_THAT(limited(R"(-fbdir "$1" -- true)"), testing::EndsWith("File too large\nstatus 1\n"));
    // The command gets SIGXFSZ, as it would without the server.
    EXPECT_THAT(limited(R"(-- dd if=/dev/zero of="$1/z" count=9)"), HasSubstr(fmt::format("status {}", 128 + SIGXFSZ)));
}

} // namespace
} // namespace test
