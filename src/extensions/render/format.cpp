#include "src/extensions/render/format.hpp"

namespace extensions::xrender {

Format::Format(x::Id id, dix::Colormap& colormap)
    : Resource{type, id},
      depth_{colormap.visual().depth},
      layout_{colormap.visual().is_gray() ? render::Layout::gray_index : render::Layout::color_index},
      colormap_{share(&colormap)}
{}

xr::Directformat Format::channels() const
{
    const auto [red, green, blue, alpha] = render::PixelFormat{layout_}.channels();
    const auto mask = [](const render::PixelFormat::Channel& channel) { return (1 << channel.bits) - 1; };
    return {red.shift, mask(red), green.shift, mask(green), blue.shift, mask(blue), alpha.shift, mask(alpha)};
}

bool Format::suits(const dix::Visual& visual) const
{
    if (colormap_)
        return &colormap_->visual() == &visual;
    const xr::Directformat direct = channels();
    const auto mask = [](render::Pixel bits, int shift) { return bits << shift; };
    return depth_ == visual.depth && visual.masks == std::array{mask(direct.red_mask, direct.red_shift),
                                                                mask(direct.green_mask, direct.green_shift),
                                                                mask(direct.blue_mask, direct.blue_shift)};
}

Palette& Format::palette()
{
    if (!palette_)
        palette_ = std::make_unique<Palette>(*colormap_);
    return *palette_;
}

} // namespace extensions::xrender
