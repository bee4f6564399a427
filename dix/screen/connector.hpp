#pragma once

#include "render/region/geometry.hpp"

#include <array>
#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace dix {

struct VideoMode {
    struct Timing {
        int sync_start = 0;
        int sync_end = 0;
        int total = 0;

        bool operator==(const Timing&) const = default;
    };

    std::string name;
    render::Size size;
    /// In hertz.
    std::uint32_t dot_clock = 0;
    Timing horizontal;
    Timing vertical;
    int skew = 0;
    /// RANDR's bits, which are also the kernel's.
    std::uint32_t flags = 0;

    bool operator==(const VideoMode&) const = default;
};

/// A fact about a connector or its monitor, or a setting of theirs.
struct ConnectorProperty {
    using Bytes = std::vector<std::uint8_t>;
    using Numbers = std::vector<std::int32_t>;
    /// Clients see a name as an atom.
    using Value = std::variant<Numbers, std::string, Bytes>;

    std::string name;
    Value value;
    bool is_immutable = true;
    /// The least and the greatest that a number can be, or what a name can be.
    Numbers range;
    std::vector<std::string> choices;

    bool operator==(const ConnectorProperty&) const = default;
};

/// A place for a monitor. Each has a CRTC to itself.
struct Connector {
    std::string name;
    bool is_connected = false;
    render::Size millimetres;
    /// The preferred one comes first.
    std::vector<VideoMode> modes;
    /// One that is not counts as connected while it is on, which is how clients make virtual monitors.
    bool is_physical = false;
    /// Whether the screen starts with it as the primary one.
    bool is_primary = false;
    /// As RENDER numbers them.
    int subpixel_order = 0;
    std::vector<ConnectorProperty> properties;
    /// Whether it measures as much as its mode does at the server's resolution, in place of `millimetres`.
    bool is_sized_by_mode = false;

    bool operator==(const Connector&) const = default;
};

/// Which part of the framebuffer a monitor shows, and how.
struct Scanout {
    /// Three rows, in 16.16 fixed point.
    using Matrix = std::array<std::int32_t, 9>;
    static constexpr Matrix identity{1 << 16, 0, 0, 0, 1 << 16, 0, 0, 0, 1 << 16};
    /// RANDR's bits. "Left" turns the picture a quarter anticlockwise.
    static constexpr std::uint32_t upright = 1, left = 2, inverted = 4, right = 8, reflect_x = 16, reflect_y = 32;

    /// Without one, the monitor is off.
    std::optional<VideoMode> mode;
    render::Point position;
    /// One turn, and any reflections.
    std::uint32_t rotation = upright;
    /// From the turned picture to the framebuffer, before the position is added.
    Matrix transform = identity;
    /// Whether a transformed picture is interpolated.
    bool is_smooth = false;

    bool operator==(const Scanout&) const = default;

    /// The mode's size, after the turn.
    render::Size turned_size() const
    {
        const render::Size size = mode ? mode->size : render::Size{};
        return rotation & (left | right) ? render::Size{size.height, size.width} : size;
    }
};

/// Red, green and blue.
using GammaRamps = std::array<std::vector<std::uint16_t>, 3>;

/// The start of a monitor's latest frame.
struct Refresh {
    /// Counts can be compared only while this stays the same.
    std::uint64_t counter = 0;
    std::uint64_t count = 0;
    std::chrono::steady_clock::time_point time;
    std::chrono::nanoseconds period{};

    /// For what has no clock of its own: frames that follow from the time alone.
    static Refresh at_steady_rate(std::chrono::nanoseconds period)
    {
        const auto count = std::chrono::steady_clock::now().time_since_epoch() / period;
        return {static_cast<std::uint64_t>(-period.count()), static_cast<std::uint64_t>(count),
                std::chrono::steady_clock::time_point{count * period}, period};
    }
};

struct DisplayAbilities {
    render::Size smallest;
    render::Size largest;
    std::uint32_t rotations = Scanout::upright;
    /// Whether it can transform and pan.
    bool transforms = false;
    int gamma_size = 0;
};

} // namespace dix
