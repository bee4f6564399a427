#include "src/server/config/config.hpp"

#include "tests/fuzz/target.hpp"

namespace fuzz {
namespace {

void run_config(std::string_view input)
try {
    using drivers::InputTraits;
    const server::Options options = server::config::interpret(server::config::parse(input, "input"), {});
    const InputTraits touchpad{{InputTraits::Kind::touchpad},
                               {{InputTraits::Text::product, "Some TouchPad"},
                                {InputTraits::Text::path, "/dev/input/event5"},
                                {InputTraits::Text::usb_id, "0002:0007"}}};
    drivers::setup_for(touchpad, options.console.input_rules);
    drivers::common_layout(options.console.input_rules, {});
} catch (const server::config::SyntaxError&) { // NOLINT(bugprone-empty-catch): the right answer to most inputs.
}

std::vector<std::string> config_seeds()
{
    return {R"(Section "InputClass" # a comment
Identifier "pad" MatchIsTouchpad "on" MatchProduct "Pad|Mouse" NoMatchVendor "x" MatchDevicePath "/dev/input/*"
MatchUSBID "0002:*" Driver "libinput" Option "Tapping" "on" Option "AccelSpeed" "0.5" Option "ButtonMapping" "3 2 1"
Option "TransformationMatrix" "1 0 0 0 1 0 0 0 1" Option "ScrollMethod" "edge" Option "ScrollButton" "2"
Option "XkbLayout" "de" Option "NoNaturalScrolling" Option "Ignore" "off"
EndSection)",
            R"(Section "Monitor" Identifier "HDMI1" Option "Rotate" "left" Option "RightOf" "Desk" EndSection
Section "Monitor" Identifier "Desk" Option "Primary" Option "Position" "10 20" Option "PreferredMode" "m" EndSection
Section "Device" Identifier "card" Option "Monitor-DP-2" "desk" Option "kmsdev" "card" EndSection
Section "Screen" Identifier "screen" Device "card" Monitor "Desk" DefaultDepth 24
SubSection "Display" Depth 24 Modes "800x600" "640x480" Virtual 1024 768 EndSubSection
EndSection)",
            R"(Section "Modes" Identifier "shared"
Mode "m" DotClock 38.25 HTimings 800 832 912 1024 VTimings 600 603 607 624 Flags "-HSync" "Interlace" HSkew 1 EndMode
EndSection
Section "Monitor" Identifier "VGA-1" HorizSync 30.0 - 81.0, 90 kHz DisplaySize 300 200 UseModes "shared"
Modeline "n" 38.25 800 832 912 0x400 600 603 607 0777 -hsync +vsync doublescan
EndSection)",
            R"(Section "ServerFlags" DontZap BlankTime 2 Option "OffTime" "10" Option "MaxClients" "512" EndSection
Section "Files" FontPath "/a,/b" ModulePath "/c" EndSection
Section "Extensions" Option "Composite" "Disable" EndSection
Section "ServerLayout" Identifier "one" Screen 0 "screen" 0 0 Option "DontVTSwitch" EndSection)"};
}

} // namespace

Target config_target()
{
    return {.name = "config", .run = run_config, .seeds = config_seeds, .longest_input = 2048};
}

} // namespace fuzz
