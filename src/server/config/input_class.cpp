#include "src/server/config/input_class.hpp"

#include "input/device/port.hpp"
#include "input/xkb/compiler/system_layout.hpp"
#include "os/log.hpp"
#include "src/server/config/files.hpp"
#include "src/server/config/option_list.hpp"

#include <fmt/core.h>

namespace server::config {
namespace {

using drivers::InputSetup;
using DeviceKind = drivers::InputTraits::Kind;
using DeviceText = drivers::InputTraits::Text;

constexpr std::pair<std::string_view, DeviceKind> kind_matches[] = {
    {"MatchIsKeyboard", DeviceKind::keyboard},       {"MatchIsPointer", DeviceKind::pointer},
    {"MatchIsJoystick", DeviceKind::joystick},       {"MatchIsTablet", DeviceKind::tablet},
    {"MatchIsTabletPad", DeviceKind::tablet_pad},    {"MatchIsTouchpad", DeviceKind::touchpad},
    {"MatchIsTouchscreen", DeviceKind::touchscreen},
};

constexpr std::pair<std::string_view, DeviceText> text_matches[] = {
    {"matchproduct", DeviceText::product}, {"matchvendor", DeviceText::vendor}, {"matchdevicepath", DeviceText::path},
    {"matchusbid", DeviceText::usb_id},    {"matchpnpid", DeviceText::pnp_id},  {"matchtag", DeviceText::tag},
};

/// Each option is the first value of a property, which is named here without "libinput ".
constexpr std::pair<std::string_view, std::string_view> switch_options[] = {
    {"DisableWhileTyping", "Disable While Typing Enabled"},
    {"HighResolutionWheelScrolling", "High Resolution Wheel Scroll Enabled"},
    {"HorizontalScrolling", "Horizontal Scroll Enabled"},
    {"LeftHanded", "Left Handed Enabled"},
    {"MiddleEmulation", "Middle Emulation Enabled"},
    {"NaturalScrolling", "Natural Scrolling Enabled"},
    {"ScrollButtonLock", "Button Scrolling Button Lock Enabled"},
    {"Tapping", "Tapping Enabled"},
    {"TappingDrag", "Tapping Drag Enabled"},
    {"TappingDragLock", "Tapping Drag Lock Enabled"},
};

/// The property has a flag for each of the first `flags` choices. A further choice sets none.
struct ChoiceOption {
    std::string_view option;
    std::string_view property;
    std::string_view choices;
    std::size_t flags;
};

constexpr ChoiceOption choice_options[] = {
    {"AccelProfile", "Accel Profile Enabled", "adaptive flat", 2},
    {"ClickMethod", "Click Method Enabled", "buttonareas clickfinger none", 2},
    {"ScrollMethod", "Scroll Method Enabled", "twofinger edge button none", 3},
    {"SendEventsMode", "Send Events Mode Enabled", "disabled disabled-on-external-mouse enabled", 2},
    {"TappingButtonMap", "Tapping Button Mapping Enabled", "lrm lmr", 2},
};

struct NumberOption {
    std::string_view option;
    std::string_view property;
    std::size_t count;
    double least;
    double most;
};

constexpr double largest_factor = 100000;

constexpr NumberOption number_options[] = {
    {"AccelSpeed", "Accel Speed", 1, -1, 1},
    {"CalibrationMatrix", "Calibration Matrix", 9, -largest_factor, largest_factor},
    {"DragLockButtons", "Drag Lock Buttons", 0, 0, 255},
    {"RotationAngle", "Rotation Angle", 1, 0, 360},
    {"ScrollButton", "Button Scrolling Button", 1, 0, 255},
    {"ScrollPixelDistance", "Scrolling Pixel Distance", 1, 1, 1000},
    {"TabletToolAreaRatio", "Tablet Tool Area Ratio", 2, 0, 65535},
    {"TabletToolPressureCurve", "Tablet Tool Pressurecurve", 8, 0, 1},
};

void read_properties(OptionList& options, InputSetup& setup)
{
    const auto set = [&](std::string_view option, std::string_view property, std::vector<double> values) {
        const Option* source = options.take(option);
        source = source ? source : options.take(fmt::format("No{}", option));
        setup.properties[fmt::format("libinput {}", property)] = {std::move(values), source->describe(),
                                                                  level_for(source->place)};
    };
    for (Option& option : options.all())
        if (same_name(option.name, "TabletToolAreaRatio") && same_name(option.value.value_or(""), "default"))
            option.value = "0:0";
    for (const auto& [option, property] : switch_options)
        if (const auto value = options.boolean(option))
            set(option, property, {*value ? 1.0 : 0.0});
    for (const auto& [option, property, count, least, most] : number_options)
        if (const auto values = options.numbers(option, count, least, most))
            set(option, property, *values);
    for (const auto& [option, property, choices, flags] : choice_options) {
        if (const auto chosen = options.choice(option, choices)) {
            std::vector<double> values(flags);
            if (*chosen < flags)
                values[*chosen] = 1;
            set(option, property, values);
        }
    }
}

drivers::LayoutNames read_layout_names(OptionList& options)
{
    drivers::LayoutNames layout;
    for (const char* name : input::layout_properties) {
        if (auto value = options.string(name)) {
            std::erase_if(*value, [](char letter) { return letter == ' ' || letter == '\t'; });
            layout[name] = *value;
        }
    }
    // The other rules are for the keycodes of Xorg's old keyboard driver.
    if (const auto rules = layout.find("XKBRULES");
        rules != layout.end() && (rules->second == "xorg" || rules->second == "base" || rules->second == "xfree86"))
        rules->second = "evdev";
    return layout;
}

InputSetup read_setup(const Section& section)
{
    OptionList options;
    options.add(section);
    InputSetup setup{.is_ignored = options.boolean("Ignore"), .floats = options.boolean("Floating")};
    for (const char* older_name : {"SendCoreEvents", "AlwaysCore", "CorePointer", "CoreKeyboard"})
        if (const auto is_attached = options.boolean(older_name); is_attached && !setup.floats)
            setup.floats = !*is_attached;
    if (const auto matrix = options.numbers("TransformationMatrix", 9, -largest_factor, largest_factor))
        std::ranges::copy(*matrix, setup.transform.emplace().begin());
    if (const auto buttons = options.numbers("ButtonMapping", 0, 0, 255))
        setup.button_map.assign(buttons->begin(), buttons->end());
    setup.layout = read_layout_names(options);
    read_properties(options, setup);
    options.report_unused();
    return setup;
}

/// Adds the entry to the rule. Returns false if it is a match that no device can meet.
bool read_match(const Entry& entry, const std::string& layout, drivers::InputRule& rule)
{
    for (const auto& [keyword, kind] : kind_matches) {
        if (!entry.is(keyword))
            continue;
        const auto is_wanted = to_boolean(entry.string());
        if (!is_wanted)
            throw SyntaxError{entry.place,
                              fmt::format("{} needs \"on\" or \"off\", not \"{}\"", keyword, entry.string())};
        rule.kinds[kind] = *is_wanted;
    }
    const bool is_wanted = !folded(entry.keyword).starts_with("no");
    const std::string keyword = folded(entry.keyword).substr(is_wanted ? 0 : 2);
    const auto patterns = pieces(entry.string(), "|");
    for (const auto& [name, text] : text_matches)
        if (keyword == name)
            rule.texts.push_back({text, patterns, is_wanted});
    if (keyword == "matchdriver")
        return (std::ranges::count(patterns, "libinput") > 0) == is_wanted;
    if (keyword == "matchos")
        return (std::ranges::count(patterns, "linux", folded) > 0) == is_wanted;
    if (keyword == "matchlayout")
        return (patterns.empty() ? layout.empty() : std::ranges::count(patterns, layout) > 0) == is_wanted;
    return true;
}

} // namespace

std::optional<drivers::InputRule> read_input_class(const Section& section, const std::string& layout)
{
    drivers::InputRule rule;
    const Entry* obstacle = nullptr;
    for (const Entry& entry : section.entries)
        if (!read_match(entry, layout, rule))
            obstacle = &entry;
    if (obstacle) {
        report_ignored(section.place, fmt::format("InputClass \"{}\"", section.identifier()),
                       fmt::format("no device meets {} \"{}\"", obstacle->keyword, obstacle->string()));
        return std::nullopt;
    }
    if (const Entry* driver = section.find("Driver"); driver && driver->string() != "libinput")
        report_ignored(driver->place, fmt::format("Driver \"{}\"", driver->string()), "libinput drives every device");
    rule.setup = read_setup(section);
    return rule;
}

void check_keyboard_layout(const Section& section)
{
    OptionList options;
    options.add(section);
    const Option* option = options.take("XkbLayout");
    auto names = read_layout_names(options);
    if (!option || names["XKBLAYOUT"].empty())
        return;
    try {
        dix::Atoms atoms;
        input::xkb::compile(input::xkb::completed({names["XKBRULES"], names["XKBMODEL"], names["XKBLAYOUT"],
                                                   names["XKBVARIANT"], names["XKBOPTIONS"]},
                                                  input::xkb::standard_layout()),
                            atoms);
    } catch (const input::xkb::BadKeymap& failure) {
        os::log::warning("{}: the layout \"{}\" cannot be used: {}", option->describe(), names["XKBLAYOUT"],
                         failure.what());
    }
}

} // namespace server::config
