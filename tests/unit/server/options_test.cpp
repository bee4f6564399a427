#include "src/server/backends.hpp"

#include <gtest/gtest.h>

namespace server {
namespace {

Options parse(std::initializer_list<const char*> arguments)
{
    return parse_options({std::data(arguments), arguments.size()});
}

TEST(Options, TheBackendFollowsTheFlagsAndTheTerminal)
{
    EXPECT_EQ(choose_backend(parse({}), false), BackendKind::headless);
    EXPECT_EQ(choose_backend(parse({}), true), BackendKind::drm);
    EXPECT_EQ(choose_backend(parse({"-screen", "0", "8x8x8"}), true), BackendKind::headless);
    EXPECT_EQ(choose_backend(parse({"vt7"}), false), BackendKind::drm);
    EXPECT_EQ(choose_backend(parse({"-seat", "seat0"}), false), BackendKind::drm);
    EXPECT_EQ(choose_backend(parse({"vt7", "-backend", "headless"}), true), BackendKind::headless);
}

TEST(Options, ScreensThatAreSkippedHaveTheDefaultFormat)
{
    const Options options = parse({"-screen", "1", "30x20x16"});
    ASSERT_EQ(options.screens.size(), 2);
    EXPECT_EQ(options.screens[0].size, (render::Size{1280, 1024}));
    EXPECT_EQ(options.screens[1].depth, 16);
    EXPECT_EQ(parse({"-screen", "0", "30x20x24+32"}).screens[0].depth, 24);
}

TEST(Options, TheLastFlagWins)
{
    EXPECT_FALSE(parse({"-listen", "tcp", "-nolisten", "inet6"}).transports.ipv6);
    EXPECT_TRUE(parse({"-listen", "tcp", "-nolisten", "inet6"}).transports.ipv4);
    EXPECT_TRUE(parse({"-extension", "shape", "+extension", "SHAPE"}).disabled_extensions.empty());
}

TEST(Options, FlagsAfterTheSeparatorAreTheCommands)
{
    const Options options = parse({"-ac", "--", "prog", "-help", "--"});
    EXPECT_EQ(options.command, (std::vector<std::string>{"prog", "-help", "--"}));
    EXPECT_FALSE(options.answer);
}

TEST(Options, NumbersAreWholeAndInRange)
{
    for (const char* bad : {"", "x", "10x", "0x10x24", "10x10x24x1", "99999x1x24", "-1x5x24", "1 x1x24"})
        EXPECT_THROW(parse({"-screen", "0", bad}), UsageError) << bad;
    EXPECT_THROW(parse({"vt0"}), UsageError);
    EXPECT_THROW(parse({":70000"}), UsageError);
}

} // namespace
} // namespace server
