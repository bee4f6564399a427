#pragma once

#include "os/log.hpp"

#include <array>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace drivers {

/// Holds keyboard layout settings, keyed by udev's property names, such as XKBLAYOUT.
using LayoutNames = std::map<std::string, std::string>;

/// Holds the traits of a device that an InputRule can match.
struct InputTraits {
    enum class Kind { keyboard, pointer, joystick, tablet, tablet_pad, touchpad, touchscreen };
    enum class Text { product, vendor, path, usb_id, pnp_id, tag };

    std::set<Kind> kinds;
    /// A device may have no value, one value or several values for each kind of text.
    std::multimap<Text, std::string> texts;
};

/// Holds the user's configuration for a device. An empty member leaves that setting unchanged.
struct InputSetup {
    /// Gives the initial value of one of the "libinput ..." properties.
    struct Property {
        std::vector<double> values;
        /// This names the file, line and option that gave the value, for log messages.
        std::string origin;
        os::log::Level log_level = os::log::Level::info;
    };

    std::optional<bool> is_ignored;
    std::optional<bool> floats;
    std::optional<std::array<float, 9>> transform;
    std::vector<int> button_map;
    LayoutNames layout;
    std::map<std::string, Property> properties;
};

/// Represents an InputClass section of xorg.conf: conditions on a device, and the settings for the devices that meet
/// them.
struct InputRule {
    struct Match {
        InputTraits::Text text = InputTraits::Text::product;
        /// The text matches if it fits any of these patterns.
        std::vector<std::string> patterns;
        bool is_wanted = true;
    };

    bool matches(const InputTraits& device) const;

    std::vector<Match> texts;
    std::map<InputTraits::Kind, bool> kinds;
    InputSetup setup;
};

/// Returns `setup` with the settings of each matching rule applied to it, in order.
InputSetup setup_for(const InputTraits& device, const std::vector<InputRule>& rules, InputSetup setup = {});

/// Returns `layout` as changed by the rules that match every keyboard. The server starts with this layout.
LayoutNames common_layout(const std::vector<InputRule>& rules, LayoutNames layout);

} // namespace drivers
