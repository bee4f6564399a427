#include "tests/protocol/xkb_support.hpp"
#include "tests/support/wait.hpp"

namespace test {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;

using KeyboardTools = KeyboardTest;

TEST_F(KeyboardTools, SetxkbmapLoadsLayoutsWithAToggle)
{
    run({"setxkbmap", "us,ru", "-option", "", "-option", "grp:alt_shift_toggle"});
    EXPECT_THAT(run({"setxkbmap", "-query"}), ContainsRegex("layout: +us,ru\noptions: +grp:alt_shift_toggle"));
    EXPECT_THAT(run({"setxkbmap", "-print"}), HasSubstr("pc+us+ru:2+inet(evdev)+group(alt_shift_toggle)"));
    chord(keycode::alt, keycode::shift);
    EXPECT_EQ(state().group, 1);
}

TEST_F(KeyboardTools, AnUnknownLayoutLeavesTheOldOne)
{
    run({"setxkbmap", "fr"});
    EXPECT_NE(server.run({"setxkbmap", "nonesuch"}).status, 0);
    EXPECT_THAT(run({"setxkbmap", "-query"}), ContainsRegex("layout: +fr"));
    EXPECT_EQ(core_symbols(keycode::q).at(0), 'a');
}

TEST_F(KeyboardTools, XkbcompReadsBackWhatItUploads)
{
    const TemporaryDirectory directory;
    const auto dump = [&] { return run({"xkbcomp", server.display(), "-"}); };
    run({"setxkbmap", "de"});
    const std::string compiled = dump();
    write_file(directory / "keymap", compiled);
    upload("");
    EXPECT_THAT(dump(), HasSubstr("xkb_geometry \"pc(pc104)\""));

    run({"xkbcomp", "-w0", directory / "keymap", server.display()});
    // xkbcomp respells the names of components, and adds to a geometry.
    const auto keymap_of = [](std::string text) {
        std::ranges::replace(text, '+', '_');
        return text.substr(0, text.find("xkb_geometry"));
    };
    EXPECT_EQ(keymap_of(dump()), keymap_of(compiled));
    EXPECT_THAT(dump(), HasSubstr("Generic 105-key PC"));
    tap(keycode::caps);
    EXPECT_EQ(leds(), 1);
}

TEST_F(KeyboardTools, XmodmapCanWriteBackWhatItPrints)
{
    const TemporaryDirectory directory;
    for (const char* layout : {"us", "de", "us,de,ru"}) {
        run({"setxkbmap", layout});
        const std::string before = run({"xkbcomp", server.display(), "-"});
        write_file(directory / "keys", run({"xmodmap", "-pke"}));
        run({"xmodmap", directory / "keys"});
        EXPECT_EQ(run({"xkbcomp", server.display(), "-"}), before) << layout;
    }
}

TEST_F(KeyboardTools, XmodmapTurnsCapsLockIntoControl)
{
    run({"xmodmap", "-e", "clear lock", "-e", "keycode 66 = Control_L", "-e", "add control = Control_L"});
    client.key(keycode::caps, true);
    EXPECT_EQ(state().mods, XCB_MOD_MASK_CONTROL);
    client.key(keycode::caps, false);
    EXPECT_EQ(state().mods, 0);
}

TEST_F(KeyboardTools, XsetSetsRepeatAndLeds)
{
    run({"xset", "r", "rate", "200", "50", "-r", "led", "4"});
    run({"xset", "led", "named", "Scroll Lock"});
    const std::string report = run({"xset", "q"});
    EXPECT_THAT(report, ContainsRegex("auto repeat: +off .* LED mask: +0000000c"));
    EXPECT_THAT(report, ContainsRegex("auto repeat delay: +200 +repeat rate: +50"));
}

class Typing : public KeyboardTest, public testing::WithParamInterface<const char*> {};

INSTANTIATE_TEST_SUITE_P(Layouts, Typing, testing::Values("us", "fr", "de", "ru"),
                         [](const auto& info) { return info.param; });

TEST_P(Typing, XdotoolTypesAnyScriptIntoXterm)
{
    const TemporaryDirectory directory;
    run({"setxkbmap", GetParam()});
    Program xterm =
        server.start({"xterm", "-geometry", "200x100+0+0", "-e", "sh", "-c", "cat >\"$0\"", directory / "typed"});
    run({"xdotool", "search", "--sync", "--onlyvisible", "--class", "xterm"});
    ASSERT_TRUE(eventually([&] { return std::filesystem::exists(directory / "typed"); }));

    // xdotool binds a keysym that the layout lacks only for its delay, which a busy xterm can miss. Then it gets
    // longer.
    const auto lines = [&] { return std::ranges::count(read_file(directory / "typed"), '\n'); };
    for (const std::string line : {"aq\n", "zw\n", "@1\n", "é\n", "üß\n", "αω\n", "жя\n", "Пр\n", "Ωμ\n", "Łź\n"}) {
        int delay = 20;
        EXPECT_TRUE(eventually([&] {
            const auto before = lines();
            run({"xdotool", "type", "--delay", std::to_string(delay *= 2), line});
            return eventually([&] { return lines() > before; }) && read_file(directory / "typed").ends_with(line);
        })) << read_file(directory / "typed");
    }
}

TEST(KeyboardStart, TheLayoutComesFromFlagsElseTheEnvironment)
{
    const Words variables{"XKB_DEFAULT_LAYOUT=de", "XKB_DEFAULT_VARIANT=neo"};
    const Server from_environment{{}, variables};
    EXPECT_THAT(from_environment.run({"setxkbmap", "-query"}).output, ContainsRegex("layout: +de\nvariant: +neo"));
    EXPECT_THAT(from_environment.run({"xkbcomp", from_environment.display(), "-"}).output, HasSubstr("pc+de(neo)"));
    const Server from_flag{{"-xkblayout", "fr"}, variables};
    EXPECT_THAT(from_flag.run({"xmodmap", "-pke"}).output, HasSubstr("keycode  24 = a A"));
}

TEST(KeyboardStart, ABadFlagIsNamed)
{
    const Outcome outcome = run({xebec, "-backend", "headless", "-xkblayout", "nonesuch", "--", "true"});
    EXPECT_NE(outcome.status, 0);
    EXPECT_THAT(outcome.errors, HasSubstr("-xkblayout nonesuch"));
}

TEST(KeyboardStart, ABadSystemSettingGivesWayToUsOnFirstUse)
{
    const Server server{{}, {"XKB_DEFAULT_LAYOUT=nonesuch"}};
    EXPECT_THAT(server.log(), testing::Not(HasSubstr("nonesuch")));
    EXPECT_THAT(server.run({"xmodmap", "-pke"}).output, HasSubstr("keycode  24 = q Q"));
    EXPECT_THAT(server.log(), HasSubstr("nonesuch"));
    EXPECT_THAT(server.run({"setxkbmap", "-query"}).output, ContainsRegex("layout: +us"));
}

TEST(KeyboardStart, WithoutDataThereIsABuiltInKeymap)
{
    const TemporaryDirectory empty;
    const Server server{{}, {"XKB_CONFIG_ROOT=" + empty.path()}};
    EXPECT_THAT(server.run({"xmodmap", "-pke"}).output, HasSubstr("keycode  24 = q Q"));
    EXPECT_THAT(server.log(), HasSubstr("built-in"));
}

} // namespace
} // namespace test
