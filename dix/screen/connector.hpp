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
    /// The dot clock is in hertz.
    std::uint32_t dot_clock = 0;
    Timing horizontal;
    Timing vertical;
    int skew = 0;
    /// The flags are RANDR's bits, which are also the kernel's.
    std::uint32_t flags = 0;

    /// Returns a mode without blanking, for a screen that no monitor shows. Programs pace their animations by the
    /// refresh rate, so the timings give it where the clock can say so.
    static VideoMode without_monitor(render::Size size, std::uint64_t frame_rate);

    bool operator==(const VideoMode&) const = default;
};

/// Holds a fact about a connector or its monitor, or a setting of theirs.
struct ConnectorProperty {
    using Bytes = std::vector<std::uint8_t>;
    using Numbers = std::vector<std::int32_t>;
    /// Clients see a name as an atom.
    using Value = std::variant<Numbers, std::string, Bytes>;

    std::string name;
    Value value;
    bool is_immutable = true;
    /// A number must lie between the two values of `range`, and a name must be one of `choices`.
    Numbers range;
    std::vector<std::string> choices;

    bool operator==(const ConnectorProperty&) const = default;
};

/// Describes one part of a monitor that needs several connectors.
struct Tile {
    /// The tiles of one monitor have the same card, and the same group on it.
    std::pair<std::size_t, int> monitor;
    /// These count in tiles.
    render::Size count;
    render::Point place;
    /// This counts in pixels.
    render::Size size;
};

/// Describes a card that has connectors.
struct CardInfo {
    /// This is the name of the kernel's driver. It is empty if the card has been unplugged.
    std::string driver;
    /// This is empty if the card cannot render.
    std::string render_node;

    bool operator==(const CardInfo&) const = default;
};

/// Describes a place for a monitor. Each connector has a CRTC to itself.
struct Connector {
    /// Returns null if the connector has no such property.
    const ConnectorProperty* property(std::string_view property_name) const;
    /// Returns what the TILE property says, or nothing if the monitor is in one piece.
    std::optional<Tile> tile() const;

    std::string name;
    bool is_connected = false;
    render::Size millimetres;
    /// The preferred mode comes first.
    std::vector<VideoMode> modes;
    /// A connector that is not physical counts as connected while it is enabled, which is how clients make virtual
    /// monitors.
    bool is_physical = false;
    /// If this is true, the screen starts with this connector as its primary one.
    bool is_primary = false;
    /// The subpixel order has RENDER's numbers.
    int subpixel_order = 0;
    std::vector<ConnectorProperty> properties;
    /// If this is true, the physical size follows from the mode and the server's resolution, in place of `millimetres`.
    bool is_sized_by_mode = false;
    /// This is the index of the connector's card.
    std::size_t card = 0;
    /// This identifies the lease under which a client drives the connector by itself, or is zero.
    std::uint32_t lease = 0;

    bool operator==(const Connector&) const = default;
};

/// Says which part of the framebuffer a monitor shows, and how.
struct Scanout {
    /// A matrix has three rows, in 16.16 fixed point.
    using Matrix = std::array<std::int32_t, 9>;
    static constexpr Matrix identity{1 << 16, 0, 0, 0, 1 << 16, 0, 0, 0, 1 << 16};
    /// These are RANDR's bits. "Left" turns the picture a quarter anticlockwise.
    static constexpr std::uint32_t upright = 1, left = 2, inverted = 4, right = 8, reflect_x = 16, reflect_y = 32;

    /// Without a mode, the monitor is disabled.
    std::optional<VideoMode> mode;
    render::Point position;
    /// The rotation consists of one turn and any reflections.
    std::uint32_t rotation = upright;
    /// The transform leads from the rotated picture to the framebuffer, before the position is added.
    Matrix transform = identity;
    /// If this is true, a transformed picture is interpolated.
    bool is_smooth = false;

    bool operator==(const Scanout&) const = default;

    /// Returns the mode's size after rotation.
    render::Size turned_size() const
    {
        const render::Size size = mode ? mode->size : render::Size{};
        return rotation & (left | right) ? render::Size{size.height, size.width} : size;
    }
};

/// The ramps are in the order red, green, blue.
using GammaRamps = std::array<std::vector<std::uint16_t>, 3>;

/// Describes the start of a monitor's latest frame.
struct Refresh {
    /// Counts can be compared only while this stays the same.
    std::uint64_t counter = 0;
    std::uint64_t count = 0;
    std::chrono::steady_clock::time_point time;
    std::chrono::nanoseconds period{};

    /// Returns a refresh that follows from the time alone, for a display that has no clock of its own.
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
    /// This is true if the display can transform and pan.
    bool transforms = false;
    int gamma_size = 0;
    /// This many CRTCs are kept for connectors that may come later.
    std::size_t spare_crtcs = 0;
};

/// Says how a client would like its buffer to be flipped in.
struct FlipWishes {
    /// The flip need not wait for a vblank.
    bool may_tear = false;
    /// The monitor should wait for each frame, if it can.
    bool varies_refresh = false;
};

} // namespace dix
