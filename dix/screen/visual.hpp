#pragma once

#include "dix/protocol/xproto.hpp"
#include "render/buffer/buffer.hpp"

namespace dix {

/// Says how pixel values turn into colours.
struct Visual {
    x::Id id = x::none;
    x::VisualClass kind = x::VisualClass::true_color;
    int depth = 0;
    int bits_per_rgb = 8;
    /// The masks are for red, green and blue. They are zero if pixels have no such parts.
    std::array<render::Pixel, 3> masks{};

    /// Returns whether clients can store colours.
    bool is_dynamic() const { return static_cast<int>(kind) % 2 == 1; }
    /// Returns whether red, green and blue are looked up separately.
    bool is_decomposed() const { return kind == x::VisualClass::true_color || kind == x::VisualClass::direct_color; }
    bool is_gray() const { return kind == x::VisualClass::static_gray || kind == x::VisualClass::gray_scale; }

    int colormap_entries() const
    {
        return 1 << (is_decomposed()
                         ? std::max({std::popcount(masks[0]), std::popcount(masks[1]), std::popcount(masks[2])})
                         : depth);
    }
};

/// A screen can have any of these depths.
inline constexpr std::array screen_depths{8, 15, 16, 24, 30};

/// Returns the visuals of a screen of this depth, still without IDs. The first is the usual one for the root window.
std::vector<Visual> visuals_for_screen(int depth);

} // namespace dix
