#pragma once

#include <chrono>
#include <map>
#include <string>

namespace input {

/// What the command line decides about input. A reset goes back to it.
struct Settings {
    /// The keyboard's layout. What is empty comes from the system's setting.
    std::string xkb_rules;
    std::string xkb_model;
    std::string xkb_layout;
    std::string xkb_variant;
    std::string xkb_options;

    /// What udev says of the keyboards, under names such as XKBLAYOUT.
    std::map<std::string, std::string> keyboard_properties;

    bool auto_repeat = true;
    std::chrono::milliseconds repeat_delay{660};
    std::chrono::milliseconds repeat_interval{40};
};

} // namespace input
