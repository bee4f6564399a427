#include "src/server/backends.hpp"
#include "src/server/console.hpp"
#include "src/server/flags/flag.hpp"

#include <gtest/gtest.h>
#include <sys/resource.h>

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

TEST(Options, ARenderNodeHasSeveralNames)
{
    EXPECT_EQ(parse({}).gpu.render_node, "");
    EXPECT_EQ(parse({"-glamor"}).gpu.render_node, "auto");
    for (const char* flag : {"-rendernode", "-dri", "-vfbdevice"})
        EXPECT_EQ(parse({flag, "/dev/dri/renderD129", "-glamor"}).gpu.render_node, "/dev/dri/renderD129");
    EXPECT_EQ(parse({"-renderer", "gles"}).gpu.renderer, drivers::RendererChoice::gles);
    EXPECT_THROW(parse({"-renderer", "vulkan"}), UsageError);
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
    for (const char* bad : {"", "x", "10x", "0x10x24", "10x10x", "10x10,24", "99999x1x24", "-1x5x24", "1 x1x24"})
        EXPECT_THROW(parse({"-screen", "0", bad}), UsageError) << bad;
    EXPECT_THROW(parse({"vt0"}), UsageError);
    EXPECT_THROW(parse({":70000"}), UsageError);
}

TEST(Options, AnOptionalValueIsNotTakenFromTheNextFlag)
{
    EXPECT_EQ(parse({"-terminate", "5"}).termination_delay.count(), 5);
    EXPECT_EQ(parse({"-terminate", ":5"}).display, 5);
    EXPECT_EQ(parse({"-verbose", "vt2"}).console.vt, 2);
    EXPECT_EQ(parse({"-r", "-verbose", "r"}).input.auto_repeat, true);
    EXPECT_EQ(parse({"-verbose", "--", "prog"}).log.level, os::log::Level::debug);
    EXPECT_THROW(parse({"-terminate", "soon"}), UsageError);
}

TEST(Options, DisplayManagersCommandLinesAreUnderstood)
{
    const Options gdm =
        parse({"vt2", "-displayfd", "3", "-auth", "/run/user/1000/gdm/Xauthority", "-nolisten", "tcp", "-background",
               "none", "-noreset", "-keeptty", "-novtswitch", "-verbose", "3", "-core", "-logfile", "/dev/null"});
    EXPECT_TRUE(gdm.console.keeps_terminal && !gdm.console.switches_back && gdm.resource_limits.contains(RLIMIT_CORE));
    EXPECT_EQ(gdm.log.level, os::log::Level::info);
    EXPECT_EQ(gdm.core.root_background, dix::RootBackground::none);

    const Options lightdm = parse({":1", "-config", "two.conf", "-layout", "second", "-seat", "seat1", "-auth", "/a"});
    EXPECT_EQ(lightdm.config.layout, "second");
    EXPECT_TRUE(console_settings(lightdm).shares_terminals);

    const Options sddm = parse({"-nolisten", "tcp", "-dpi", "96", "-auth", "/a", "-background", "none", "-noreset",
                                "-displayfd", "17", "-seat", "seat0", "vt1"});
    EXPECT_FALSE(console_settings(sddm).shares_terminals);
    EXPECT_TRUE(sddm.notes.empty());
}

TEST(Options, AFlagThatDoesNothingSaysWhy)
{
    const Options options = parse({"-modulepath", "/x", ":3"});
    EXPECT_EQ(options.notes, std::vector<std::string>{"-modulepath is ignored: there are no modules"});
    EXPECT_EQ(options.display, 3);
}

TEST(Options, XvfbsOddFormsHaveItsMeaningAndANote)
{
    using Arguments = std::vector<const char*>;
    using Check = bool (*)(const Options&);
    constexpr Check is_vga = [](const Options& o) {
        return o.screens.size() == 1 && o.screens[0].size == render::Size{640, 480} && o.screens[0].depth == 16;
    };
    const std::pair<Arguments, Check> forms[] = {
        {{":99.0"}, [](const Options& o) { return o.display == 99; }},
        {{"-screen", "0,", "640x480x16"}, is_vga},
        {{"-screen", "scrn", "640x480x16"}, is_vga},
        {{"-screen", "0", "640x480x16x32"}, is_vga},
        {{"-screen", "0", "640x 480x+16,"}, is_vga},
        {{"-dpi", "96.0"}, [](const Options& o) { return o.core.dots_per_inch == 96; }},
        {{"-dpi", "0"}, [](const Options& o) { return o.core.dots_per_inch == 100; }},
        {{"-dpi"}, [](const Options& o) { return o.core.dots_per_inch == 100; }},
        {{"-dpi", "--", "prog"}, [](const Options& o) { return o.command.size() == 1; }},
        {{"-s", "off"}, [](const Options& o) { return o.core.saver.timeout.count() == 0; }},
        {{"-s", "99999999999"}, [](const Options& o) { return o.core.saver.timeout.count() == 65520; }},
        {{"-cc", "3"}, [](const Options& o) { return !o.core.root_visual_class; }},
        {{"-terminate", "5s"}, [](const Options& o) { return o.termination_delay.count() == 5; }},
        {{"-maxbigreqsize", "0"}, [](const Options& o) { return o.core.limits.request_length == 0x3fffff; }},
        {{"-nolisten", "udp"}, [](const Options& o) { return !o.has_chosen_tcp; }},
        {{"-background", "black"},
         [](const Options& o) { return o.core.root_background == dix::RootBackground::black; }},
    };
    for (const auto& [arguments, has_meaning] : forms) {
        SCOPED_TRACE(testing::PrintToString(arguments));
        const Options options = parse_options(arguments);
        EXPECT_TRUE(has_meaning(options));
        ASSERT_EQ(options.notes.size(), 1);
        EXPECT_TRUE(options.notes[0].starts_with(arguments[0])) << options.notes[0];
    }
    EXPECT_TRUE(parse({":99", "-screen", "0", "640x480x24+32", "-dpi", "96", "-nolisten", "TCP"}).notes.empty());
    EXPECT_THROW(parse({":99.0.0"}), UsageError);
    EXPECT_THROW(parse({"-auth"}), UsageError);
}

TEST(Options, TheXineramaExtensionJoinsTheScreens)
{
    EXPECT_TRUE(parse({"+extension", "XINERAMA"}).joins_screens);
    EXPECT_FALSE(parse({"+xinerama", "-extension", "xinerama"}).joins_screens);
    EXPECT_FALSE(parse({"+extension", "RANDR"}).joins_screens);
}

TEST(Options, NoFlagIsInTwoTables)
{
    for (const flags::Group& group : flags::all_groups())
        for (const flags::Flag& flag : group.flags)
            EXPECT_EQ(flags::find(flag.name), &flag) << flag.name;
}

} // namespace
} // namespace server
