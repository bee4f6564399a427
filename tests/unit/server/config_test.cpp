#include "src/server/config/config.hpp"
#include "src/server/config/files.hpp"
#include "tests/support/program.hpp"

#include <gmock/gmock.h>

namespace server::config {
namespace {

using drivers::InputTraits;
using drivers::MonitorRule;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

struct Reading {
    explicit Reading(std::string_view text, const Options& flags = {}, bool for_console = true)
    {
        testing::internal::CaptureStderr();
        try {
            options = interpret(parse(text, "f"), flags, for_console);
        } catch (const SyntaxError& failure) {
            error = failure.what();
        }
        log = testing::internal::GetCapturedStderr();
    }

    drivers::InputSetup setup_for(const InputTraits& device) const
    {
        return drivers::setup_for(device, options.console.input_rules);
    }

    Options options;
    std::string error;
    std::string log;
};

std::string input_class(const std::string& entries)
{
    return "Section \"InputClass\"\nIdentifier \"x\"\n" + entries + "\nEndSection\n";
}

TEST(AccelMethod, OnlyNoneRulesOutTheGpu)
{
    const auto with = [](const std::string& method) {
        return Reading{"Section \"Device\"\nIdentifier \"d\"\nOption \"AccelMethod\" \"" + method + "\"\nEndSection\n"};
    };
    EXPECT_EQ(with("none").options.gpu.renderer, drivers::RendererChoice::software);
    EXPECT_EQ(with("glamor").options.gpu.renderer, drivers::RendererChoice::automatic);
    EXPECT_THAT(with("glamor").log, IsEmpty());
    EXPECT_EQ(with("sna").options.gpu.renderer, drivers::RendererChoice::automatic);
    EXPECT_THAT(with("sna").log, HasSubstr("f:3"));
}

const InputTraits touchpad{{InputTraits::Kind::touchpad},
                           {{InputTraits::Text::product, "SynPS/2 Synaptics TouchPad"},
                            {InputTraits::Text::path, "/dev/input/event5"},
                            {InputTraits::Text::usb_id, "0002:0007"},
                            {InputTraits::Text::tag, "laptop"}}};

TEST(Config, SpellingSpacingAndLineEndsDoNotMatter)
{
    for (const char* text : {
             "Section \"InputClass\"\n Identifier \"x\"\n Option \"NaturalScrolling\" \"on\"\nEndSection",
             "\xef\xbb\xbfSECTION \"input class\"\r\n\tidentifier\t\"x\"\r\nOPTION \"natural_scrolling\" "
             "\"YES\"\r\nEnd_Section\r\n",
             "Section \"InputClass\" Identifier \"#\" Option \"Natural Scrolling\" EndSection # \"",
             "Section\"InputClass\"\rIdentifier\r\"x\"\rOption \"NoNaturalScrolling\"\r\"false\"#no\rEndSection",
         }) {
        const Reading reading{text};
        EXPECT_EQ(reading.error + reading.log, "") << text;
        EXPECT_THAT(reading.setup_for(touchpad).properties["libinput Natural Scrolling Enabled"].values, ElementsAre(1))
            << text;
    }
}

TEST(Config, ASyntaxErrorNamesItsLine)
{
    const std::pair<std::string, const char*> mistakes[] = {
        {"\nOption \"x\"", "f:2: expected Section"},
        {"Section Files", "f:1: Section needs a name"},
        {"Section \"Mouse\"\nEndSection", "f:1: there is no Section \"Mouse\""},
        {"\nSection \"Files\"\nSection \"Files\"\nEndSection", "f:2: \"Files\" has no EndSection"},
        {"Section \"Screen\"\nSubSection \"Display\"\nEndSection", "f:2: \"Display\" has no EndSubSection"},
        {"Section \"InputClass\"\nEndSection", "f:1: Section \"InputClass\" needs an Identifier"},
        {input_class("MatchProdcut \"x\""), "f:3: MatchProdcut is not a keyword"},
        {input_class("Option \"Tapping\" on"), "f:3: Option needs plain double quotes around on"},
        {input_class("Option “Tapping”"), "f:3: Option needs plain double quotes"},
        {input_class("MatchIsPointer \"maybe\""), "f:3: MatchIsPointer needs \"on\" or \"off\""},
        {"Section \"Monitor\" Identifier \"x\"\nModeLine \"m\" 1 2 3\nEndSection", "f:2: ModeLine has too few"},
        {"Section \"Monitor\" Identifier \"x\"\nMode \"m\"\nEndSection", "f:2: Mode has no EndMode"},
        {"Section \"Monitor\" Identifier \"x\"\nUseModes \"m\"\nEndSection", "f:2: no Modes section"},
        {std::string{"\xff\xfeS\0", 4}, "f:1: this is not plain text"},
    };
    for (const auto& [text, message] : mistakes)
        EXPECT_THAT(Reading{text}.error, HasSubstr(message));
}

TEST(Config, WhatDoesNotApplyGetsOneLine)
{
    const Reading reading{input_class("Option \"PalmDetect\" \"1\"\nOption \"AccelSpeed\" \"2\"\nOption \"Tapping\"") +
                          "Section \"InputDevice\"\nDriver \"kbd\"\nOption \"a\"\nEndSection"};
    EXPECT_EQ(reading.log,
              "Xebec: warning: f:4: Option \"AccelSpeed\" is ignored: expected a number from -1 to 1, not \"2\"\n"
              "Xebec: f:3: Option \"PalmDetect\" is ignored: it does not apply to Xebec\n"
              "Xebec: f:7: Section \"InputDevice\" is ignored: it does not apply to Xebec\n");
    EXPECT_EQ(reading.setup_for(touchpad).properties.size(), 1);
}

TEST(Config, TheDistributionsFilesGetNoRemarks)
{
    const auto log_of = [](const std::string& file) {
        testing::internal::CaptureStderr();
        interpret(parse("Section \"Device\"\nIdentifier \"d\"\nDriver \"amdgpu\"\nEndSection\n", file), {}, true);
        return testing::internal::GetCapturedStderr();
    };
    EXPECT_THAT(log_of("/usr/share/X11/xorg.conf.d/10-amdgpu.conf"), IsEmpty());
    EXPECT_THAT(log_of("/etc/X11/xorg.conf.d/10-amdgpu.conf"), HasSubstr("10-amdgpu.conf:3"));
}

TEST(Config, TheConsolesDepthIs24Or30)
{
    const auto with = [](const std::string& depth) {
        return Reading{"Section \"Screen\"\nIdentifier \"s\"\nDefaultDepth " + depth + "\nEndSection\n"};
    };
    EXPECT_EQ(with("30").options.console.depth, 30);
    EXPECT_EQ(with("16").options.console.depth, 24);
    EXPECT_THAT(with("16").log, HasSubstr("f:3"));
}

TEST(Config, AllOfAClassesMatchesMustHold)
{
    const auto matches = [](const std::string& entries) {
        return Reading{input_class(entries + " Option \"Ignore\"")}.setup_for(touchpad).is_ignored.has_value();
    };
    for (const char* entries :
         {"", R"(MatchIsTouchpad "on" MatchIsKeyboard "off")", R"(MatchProduct "ALPS|Synaptics")",
          R"(MatchDevicePath "/dev/input/event*")", R"(MatchUSBID "0002:*")", R"(MatchTag "a|laptop")",
          R"(MatchDriver "libinput" MatchOS "Linux" MatchLayout "")", R"(NoMatchVendor "x")"})
        EXPECT_TRUE(matches(entries)) << entries;
    for (const char* entries : {R"(MatchIsPointer "on")", R"(MatchProduct "Synaptics" MatchProduct "ALPS")",
                                R"(MatchProduct "synaptics")", R"(MatchDevicePath "/dev/*")", R"(MatchTag "lap")",
                                R"(MatchDriver "evdev")", R"(NoMatchProduct "Touch")", R"(MatchPnPID "*")"})
        EXPECT_FALSE(matches(entries)) << entries;
}

TEST(Config, LaterClassesOverrideEarlierOnes)
{
    auto setup =
        Reading{
            input_class(R"(Option "ScrollMethod" "edge" Option "AccelSpeed" "-0.5" Option "ButtonMapping" "3 2 1")") +
            input_class(R"(Option "ScrollMethod" "TwoFinger" Option "TransformationMatrix" "0 1 0 -1 0 1 0 0 1")")}
            .setup_for(touchpad);
    EXPECT_THAT(setup.properties["libinput Scroll Method Enabled"].values, ElementsAre(1, 0, 0));
    EXPECT_THAT(setup.properties["libinput Accel Speed"].values, ElementsAre(-0.5));
    EXPECT_THAT(setup.button_map, ElementsAre(3, 2, 1));
    EXPECT_THAT(setup.transform.value(), ElementsAre(0, 1, 0, -1, 0, 1, 0, 0, 1));
}

TEST(Config, OnlyClassesForEveryKeyboardChangeTheServersLayout)
{
    const Reading reading{input_class(R"(MatchIsKeyboard "on" Option "XkbLayout" "de, us")") +
                          input_class(R"(MatchProduct "Kinesis" Option "XkbLayout" "fr")")};
    const drivers::LayoutNames from_udev{{"XKBLAYOUT", "gb"}, {"XKBVARIANT", "extd"}, {"XKBMODEL", "pc104"}};
    EXPECT_EQ(drivers::common_layout(reading.options.console.input_rules, from_udev),
              (drivers::LayoutNames{{"XKBLAYOUT", "de,us"}, {"XKBMODEL", "pc104"}}));
}

TEST(Config, MonitorsAreBoundByNameByDeviceOrByScreen)
{
    const Reading reading{R"(
        Section "Monitor"
            Identifier "HDMI1"
            Option "Rotate" "left"
            Option "RightOf" "Desk"
        EndSection
        Section "Monitor"
            Identifier "Desk"
            Option "Primary"
            Option "Position" "10 20"
        EndSection
        Section "Monitor" Identifier "Monitor0" Option "Enable" "no" EndSection
        Section "Monitor" Identifier "Spare" EndSection
        Section "Device" Identifier "card" Option "Monitor-DP-2" "desk" Option "kmsdev" "/dev/dri/card1" EndSection
        Section "Screen"
            Identifier "screen"
            Monitor "Monitor0"
            SubSection "Display" Depth 16 Modes "640x480" EndSubSection
            SubSection "Display" Depth 24 Modes "800x600" "640x480" EndSubSection
        EndSection)"};
    const auto& rules = reading.options.console.monitors;
    ASSERT_EQ(rules.size(), 3) << reading.error;
    EXPECT_EQ(rules[0].connector, "HDMI-1");
    EXPECT_EQ(rules[0].rotation, 2);
    EXPECT_EQ(rules[0].neighbour.value().side, MonitorRule::Side::right_of);
    EXPECT_EQ(rules[0].neighbour.value().connector, "DP-2");
    EXPECT_EQ(rules[1].connector, "DP-2");
    EXPECT_TRUE(rules[1].is_primary);
    EXPECT_EQ(rules[1].position, (render::Point{10, 20}));
    EXPECT_EQ(rules[2].connector, "");
    EXPECT_EQ(rules[2].is_enabled, false);
    EXPECT_EQ(rules[2].preferred_mode, "800x600");
    EXPECT_EQ(reading.options.console.device, "/dev/dri/card1");
    EXPECT_THAT(reading.log, HasSubstr("f:13: Monitor \"Spare\" is ignored"));
}

TEST(Config, BothFormsOfAModeMeanTheSame)
{
    const Reading reading{R"(
        Section "Modes"
            Identifier "shared"
            Mode "m"
                DotClock 38.25
                HTimings 800 832 912 1024
                VTimings 600 603 607 624
                Flags "-HSync" "+VSync" "Interlace"
            EndMode
        EndSection
        Section "Monitor"
            Identifier "VGA-1"
            HorizSync 30.0 - 81.0, 90 kHz
            Modeline "m" 38.25 800 832 912 0x400 600 603 607 624 -hsync +vsync interlace
            Modeline "backwards" 38.25 800 700 912 1024 600 603 607 624
            UseModes "shared"
        EndSection)"};
    const dix::VideoMode mode{"m", {800, 600}, 38250000, {832, 912, 1024}, {603, 607, 624}, 0, 0x16};
    EXPECT_THAT(reading.options.console.monitors.at(0).modes, ElementsAre(mode, mode));
    EXPECT_THAT(reading.log, HasSubstr("f:15: the mode \"backwards\" is ignored"));
}

TEST(Config, TheChosenLayoutOverridesServerFlags)
{
    constexpr std::string_view text = R"(
        Section "ServerFlags" DontZap BlankTime 2 Option "UseDefaultFontPath" "off" EndSection
        Section "Files" FontPath "/a,/b" FontPath "/c" EndSection
        Section "Extensions" Option "Composite" "Disable" Option "RENDER" "Enable" EndSection
        Section "ServerLayout" Identifier "one" Screen 0 "absent" 0 0 EndSection
        Section "ServerLayout" Identifier "kiosk" Option "BlankTime" "0" Option "DontVTSwitch" EndSection)";
    const Options first = Reading{text}.options;
    EXPECT_EQ(first.core.saver.timeout.count(), 120);
    EXPECT_TRUE(first.allows_vt_switch && !first.allows_zap);
    EXPECT_THAT(first.core.font_path, ElementsAre("/a", "/b", "/c"));
    EXPECT_THAT(first.disabled_extensions, ElementsAre("Composite"));
    const Options kiosk = Reading{text, {.config = {.layout = "Kiosk"}}}.options;
    EXPECT_EQ(kiosk.core.saver.timeout.count(), 0);
    EXPECT_FALSE(kiosk.allows_vt_switch);
    EXPECT_THROW(interpret({}, {.config = {.layout = "none"}}), UsageError);
}

TEST(Config, FontPathsComeBeforeTheSystems)
{
    const auto path = Reading{R"(Section "Files" FontPath "/a" EndSection)"}.options.core.font_path;
    ASSERT_GE(path.size(), 2);
    EXPECT_EQ(path[0], "/a");
    EXPECT_EQ(path[1], "/usr/share/fonts/X11/misc");
}

TEST(Config, VendorsFilesAreReadFirstAndXorgConfLast)
{
    const test::TemporaryDirectory root;
    const test::Words in_order{root / "usr/share/X11/xorg.conf.d/90-vendor.conf",
                               root / "etc/X11/xorg.conf.d/10-a.conf", root / "etc/X11/xorg.conf.d/20-b.conf",
                               root / "etc/X11/xorg.conf"};
    for (const std::string& path :
         {in_order[2], in_order[0], in_order[1], in_order[3], in_order[1] + ".bak", root / "etc/X11/other"}) {
        std::filesystem::create_directories(std::filesystem::path{path}.parent_path());
        test::write_file(path, "");
    }
    EXPECT_EQ(find_files({}, root.path()), in_order);
    EXPECT_EQ(find_files({.file = "other"}, root.path()).back(), root / "etc/X11/other");
    EXPECT_THAT(find_files({}, std::nullopt), IsEmpty());
    EXPECT_THROW(find_files({.file = "missing"}, root.path()), UsageError);
}

ConfiguredScreen screen_in_memory(const std::string& screen_entries)
{
    const Reading reading{R"(Section "Monitor"
            Identifier "m"
            Modeline "huge" 15226.50 32768 35800 39488 46208 32768 32771 32781 32953
            Modeline "long" 100 60000 60000 60000 70000 10 10 10 10
            Modeline "wide" 23.53 1920 1952 2040 2072 1080 1106 1108 1135
        EndSection
        Section "Screen"
            Identifier "s"
        )" + screen_entries + "\nEndSection\n",
                          {},
                          false};
    EXPECT_EQ(reading.error, "");
    return reading.options.configured_screen;
}

TEST(ScreenInMemory, AnImpossibleModeIsSkipped)
{
    const ConfiguredScreen screen = screen_in_memory("");
    ASSERT_EQ(screen.modes.size(), 1);
    EXPECT_EQ(screen.modes[0].name, "wide");
    EXPECT_EQ(screen.size, std::nullopt);
}

TEST(ScreenInMemory, StartsWithTheFirstModeThatFitsTheVirtualSize)
{
    const auto size_with = [](const std::string& entries) {
        return screen_in_memory("SubSection \"Display\" " + entries + " EndSubSection").size;
    };
    EXPECT_EQ(size_with(R"(Modes "huge" "wide" "800x600")"), (render::Size{1920, 1080}));
    EXPECT_EQ(size_with(R"(Modes "wide" "1600x900_60.00" Virtual 1700 1000)"), (render::Size{1600, 900}));
    EXPECT_EQ(size_with(R"(Modes "wide" Virtual 1700 1000)"), (render::Size{1700, 1000}));
    EXPECT_EQ(size_with("Virtual 40000 700"), (render::Size{32767, 700}));
    EXPECT_EQ(size_with("Virtual 0 700"), std::nullopt);
}

TEST(ScreenInMemory, TheDefaultDepthChoosesTheDisplay)
{
    const ConfiguredScreen screen = screen_in_memory(R"(DefaultDepth 16
        SubSection "Display" Depth 24 Modes "wide" EndSubSection
        SubSection "Display" Depth 16 Modes "640x480" EndSubSection)");
    EXPECT_EQ(screen.depth, 16);
    EXPECT_EQ(screen.size, (render::Size{640, 480}));
    EXPECT_EQ(screen_in_memory("DefaultDepth 7").depth, std::nullopt);
}

} // namespace
} // namespace server::config
