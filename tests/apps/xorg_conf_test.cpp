#include "tests/support/server.hpp"

#include <gmock/gmock.h>

namespace test {
namespace {

Outcome run_with_configuration(const std::string& text, const std::string& command)
{
    const TemporaryDirectory directory;
    write_file(directory / "x.conf", text);
    return run(
        {xebec, "-backend", "headless", "-verbose", "3", "-config", directory / "x.conf", "--", "sh", "-c", command});
}

TEST(XorgConf, AHeadlessScreenHasTheModesOfADummyDriversFile)
{
    const Outcome outcome = run_with_configuration(R"(
        Section "Device"
            Identifier "card"
            Driver "dummy"
        EndSection
        Section "Monitor"
            Identifier "monitor"
            Modeline "32768x32768" 15226.50 32768 35800 39488 46208 32768 32771 32781 32953
            Modeline "1234x700" 60 1234 1300 1400 1500 700 710 720 730
            Modeline "900x500" 30 900 910 920 1000 500 510 520 600
        EndSection
        Section "Screen"
            Identifier "screen"
            SubSection "Display"
                Modes "32768x32768" "1234x700"
                Virtual 8192 4096
            EndSubSection
        EndSection)",
                                                   "xrandr && xrandr -s 900x500 && xdpyinfo");
    EXPECT_EQ(outcome.status, 0) << outcome.errors;
    EXPECT_THAT(outcome.output, testing::ContainsRegex("current 1234 x 700.*1234x700 +54.79\\*.*dimensions: +900x500"));
}

TEST(XorgConf, ALayoutThatDoesNotExistIsNamedWithItsLine)
{
    const auto errors_with = [](const std::string& layout) {
        return run_with_configuration("Section \"InputClass\"\nIdentifier \"k\"\nMatchProduct \"some\"\n"
                                      "Option \"XkbLayout\" \"" +
                                          layout + "\"\nEndSection\n",
                                      "true")
            .errors;
    };
    EXPECT_THAT(errors_with("uk"), testing::ContainsRegex("x.conf:4: .*\"uk\" cannot be used"));
    EXPECT_THAT(errors_with("gb"), testing::Not(testing::HasSubstr("cannot be used")));
}

} // namespace
} // namespace test
