#pragma once

#include <array>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace drivers {

/// XKBLAYOUT and its kin, under udev's names.
using LayoutNames = std::map<std::string, std::string>;

/// What rules can ask of a device.
struct InputTraits {
    enum class Kind { keyboard, pointer, joystick, tablet, tablet_pad, touchpad, touchscreen };
    enum class Text { product, vendor, path, usb_id, pnp_id, tag };

    std::set<Kind> kinds;
    /// A device may have no value for a text, or several.
    std::multimap<Text, std::string> texts;
};

/// How the user wants a device set up. What is empty is left as it is.
struct InputSetup {
    /// The first value for one of the "libinput ..." properties.
    struct Property {
        std::vector<double> values;
        /// The file, line and option, for messages.
        std::string origin;
    };

    std::optional<bool> is_ignored;
    std::optional<bool> floats;
    std::optional<std::array<float, 9>> transform;
    std::vector<int> button_map;
    LayoutNames layout;
    std::map<std::string, Property> properties;
};

/// Settings for the devices that match: what an InputClass section of xorg.conf says.
struct InputRule {
    struct Match {
        InputTraits::Text text = InputTraits::Text::product;
        /// Any of them will do.
        std::vector<std::string> patterns;
        bool is_wanted = true;
    };

    bool matches(const InputTraits& device) const;

    std::vector<Match> texts;
    std::map<InputTraits::Kind, bool> kinds;
    InputSetup setup;
};

/// Applies the rules that match, in order, over `setup`.
InputSetup setup_for(const InputTraits& device, const std::vector<InputRule>& rules, InputSetup setup = {});

/// `layout`, changed by the rules that hold for every keyboard. The server starts with this.
LayoutNames common_layout(const std::vector<InputRule>& rules, LayoutNames layout);

} // namespace drivers
