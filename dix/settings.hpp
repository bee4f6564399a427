#pragma once

#include "dix/protocol/xproto.hpp"

#include <array>
#include <chrono>

namespace dix {

struct AccessSettings {
    /// Let everyone in.
    bool disabled = false;
    std::string authority_file;
    /// A cookie that the server made for a command of its own.
    std::string private_cookie;
};

struct SaverSettings {
    /// Zero turns the screen saver off.
    std::chrono::seconds timeout{600};
    std::chrono::seconds interval{600};
    bool prefer_blanking = true;
    bool allow_exposures = true;
    /// For DPMS: standby, suspend and off. The default is the timeout.
    std::array<std::optional<std::chrono::seconds>, 3> power_timeouts;
};

enum class RootBackground { black, white, none };

/// What the command line decides about the core. A reset goes back to it.
struct Settings {
    AccessSettings access;
    SaverSettings saver;
    std::vector<std::string> font_path;
    int dots_per_inch = 100;
    bool backing_store = true;
    RootBackground root_background = RootBackground::black;
    std::optional<x::VisualClass> root_visual_class;
};

} // namespace dix
