#pragma once

#include <chrono>
#include <map>
#include <optional>
#include <string>

namespace input {

struct Acceleration {
    int numerator = 2;
    int denominator = 1;
    int threshold = 4;
};

/// The core protocol's key click and bell settings.
struct Sounds {
    int click_percent = 0;
    int bell_percent = 50;
    int bell_pitch = 400;
    int bell_duration = 100;
};

/// Says whether keys can turn the AccessX controls on, and what changes when the keyboard has been idle.
struct AccessX {
    bool has_keys = false;
    std::optional<int> timeout_seconds;
    std::optional<std::uint32_t> timeout_controls;
    std::optional<bool> has_feedback;
    std::optional<std::uint32_t> timeout_options;
};

/// The input settings from the command line. A server reset restores them.
struct Settings {
    /// These name the keyboard's layout. Those that are empty are taken from the system's setting.
    std::string xkb_rules;
    std::string xkb_model;
    std::string xkb_layout;
    std::string xkb_variant;
    std::string xkb_options;
    /// If this is false, empty names are taken from the standard US layout instead.
    bool follows_system_layout = true;

    /// These are udev's properties of the keyboards, such as XKBLAYOUT.
    std::map<std::string, std::string> keyboard_properties;

    bool auto_repeat = true;
    std::chrono::milliseconds repeat_delay{660};
    std::chrono::milliseconds repeat_interval{40};
    AccessX access_x;
    Sounds sounds;

    Acceleration acceleration;
    bool shows_cursor = true;
};

} // namespace input
