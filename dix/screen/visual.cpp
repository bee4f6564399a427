#include "dix/screen/visual.hpp"

namespace dix {
namespace {

std::array<render::Pixel, 3> masks_at(int depth)
{
    switch (depth) {
    case 8: return {0x07, 0x38, 0xc0};
    case 15: return {0x7c00, 0x03e0, 0x001f};
    case 16: return {0xf800, 0x07e0, 0x001f};
    case 30: return {0x3ff00000, 0x000ffc00, 0x000003ff};
    default: return {0xff0000, 0x00ff00, 0x0000ff};
    }
}

Visual make_visual(x::VisualClass kind, int depth)
{
    Visual visual{.kind = kind, .depth = depth, .bits_per_rgb = depth == 30 ? 10 : 8};
    if (visual.is_decomposed() || kind == x::VisualClass::static_color)
        visual.masks = masks_at(depth);
    return visual;
}

} // namespace

std::vector<Visual> visuals_for_screen(int depth)
{
    using enum x::VisualClass;
    if (depth > 8)
        return {make_visual(true_color, depth), make_visual(direct_color, depth), make_visual(true_color, 32)};
    std::vector<Visual> visuals;
    for (const auto kind : {pseudo_color, gray_scale, static_color, true_color, direct_color, static_gray})
        visuals.push_back(make_visual(kind, depth));
    return visuals;
}

} // namespace dix
