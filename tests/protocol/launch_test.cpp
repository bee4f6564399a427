#include "tests/support/client.hpp"

#include <gmock/gmock.h>

namespace test {
namespace {

using testing::HasSubstr;
using testing::Not;

TEST(Launch, TheLogFileHasItsOwnLevelAndKeepsTheLastLog)
{
    const TemporaryDirectory directory;
    write_file(directory / "log", "earlier");
    const Server server{{"-logfile", directory / "log", "-quiet", "-nosilk"}};
    EXPECT_EQ(read_file(directory / "log.old"), "earlier");
    EXPECT_THAT(read_file(directory / "log"), HasSubstr("] warning: -nosilk is ignored: there is no input thread\n"));
    EXPECT_EQ(server.log(), "");
}

TEST(Launch, ALogFileThatIsNoOrdinaryFileStaysInPlace)
{
    const TemporaryDirectory directory;
    std::filesystem::create_symlink("/dev/null", directory / "null");
    const Server server{{"-logfile", directory / "null"}};
    EXPECT_TRUE(std::filesystem::is_symlink(directory / "null"));
    EXPECT_THAT(run({xebec, "-logfile", directory / "no/log"}).errors, HasSubstr("-logfile " + directory / "no/log"));
}

TEST(Launch, TerminateWaitsForItsDelay)
{
    Server patient{{"-terminate", "3600"}};
    for (int i = 0; i < 3; ++i)
        EXPECT_TRUE(Client{patient}.sync());
    Server brief{{"-terminate", "1"}};
    EXPECT_TRUE(Client{brief}.sync());
    EXPECT_EQ(brief.process().wait(), 0);
    EXPECT_TRUE(patient.process().is_running());
}

TEST(Launch, ANamedConfigurationAppliesUnderTheFlags)
{
    const TemporaryDirectory directory;
    write_file(directory / "xorg.conf", R"(
        Section "ServerFlags"
            Option "BlankTime" "3"
            Option "OffTime" "20"
        EndSection
        Section "InputClass"
            Identifier "system-keyboard"
            MatchIsKeyboard "on"
            Option "XkbModel" "pc104"
        EndSection
        Section "Module"
            Load "glx"
        EndSection)");
    const Server server{{"-config", directory / "xorg.conf"}};
    EXPECT_THAT(server.run({"xset", "q"}).output, HasSubstr("Standby: 180    Suspend: 180    Off: 1200"));
    EXPECT_THAT(server.run({"xprop", "-root", "_XKB_RULES_NAMES"}).output, HasSubstr("pc104"));
    EXPECT_THAT(server.log(), HasSubstr("xorg.conf:11: Section \"Module\" is ignored"));

    const Server overridden{{"-s", "5", "-config", directory / "xorg.conf"}};
    const Client client{overridden};
    EXPECT_EQ(REPLY(client, get_screen_saver)->timeout, 300);
}

TEST(Launch, ASyntaxErrorStopsTheServerAndNamesItsPlace)
{
    const TemporaryDirectory directory;
    write_file(directory / "10-bad.conf", "Section \"Files\"\r\n\r\nFontPat \"x\"\r\nEndSection\r\n");
    const Outcome outcome = run({xebec, "-backend", "headless", "-configdir", directory.path()});
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.errors, HasSubstr(directory / "10-bad.conf:3: FontPat is not a keyword"));
}

TEST(Launch, AHeadlessServerReadsNoConfigurationUnasked)
{
    const TemporaryDirectory directory;
    write_file(directory / "xorg.conf", "nonsense");
    const Server server{{}, {"XORGCONFIG=" + directory / "xorg.conf"}};
    EXPECT_THAT(server.log(), Not(HasSubstr("reading")));
}

} // namespace
} // namespace test
