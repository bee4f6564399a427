#pragma once

#include "render/geometry.hpp"

#include <array>
#include <cstdint>
#include <optional>
#include <string>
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

/// A place for a monitor. Each has a CRTC to itself.
struct Connector {
    std::string name;
    bool is_connected = false;
    render::Size millimetres;
    /// The preferred one comes first. A screen starts with that on its first connector.
    std::vector<VideoMode> modes;
};

/// Which part of the framebuffer a monitor shows, and how.
struct Scanout {
    /// Three rows, in 16.16 fixed point.
    using Matrix = std::array<std::int32_t, 9>;
    static constexpr Matrix identity{1 << 16, 0, 0, 0, 1 << 16, 0, 0, 0, 1 << 16};
    static constexpr std::uint32_t upright = 1;

    /// Without one, the monitor is off.
    std::optional<VideoMode> mode;
    render::Point position;
    /// RANDR's bits for turns and reflections.
    std::uint32_t rotation = upright;
    Matrix transform = identity;

    bool operator==(const Scanout&) const = default;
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
