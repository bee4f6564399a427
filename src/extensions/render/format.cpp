#include "src/extensions/render/format.hpp"

namespace extensions::xrender {

Format::Format(x::Id id, dix::Colormap& colormap)
    : Resource{type, id},
      depth_{colormap.visual().depth},
      code_{colormap.visual().is_gray() ? PIXMAN_g8 : PIXMAN_c8},
      colormap_{share(&colormap)}
{}

xr::Directformat Format::channels() const
{
    const int a = PIXMAN_FORMAT_A(code_);
    const int r = PIXMAN_FORMAT_R(code_);
    const int g = PIXMAN_FORMAT_G(code_);
    const int b = PIXMAN_FORMAT_B(code_);
    const auto with_shifts = [&](int red, int green, int blue, int alpha) {
        return xr::Directformat{red,  (1 << r) - 1, green,         (1 << g) - 1,
                                blue, (1 << b) - 1, a ? alpha : 0, (1 << a) - 1};
    };
    switch (PIXMAN_FORMAT_TYPE(code_)) {
    case PIXMAN_TYPE_ARGB: return with_shifts(g + b, b, 0, r + g + b);
    case PIXMAN_TYPE_ABGR: return with_shifts(0, r, r + g, r + g + b);
    case PIXMAN_TYPE_BGRA: return with_shifts(depth_ - b - g - r, depth_ - b - g, depth_ - b, 0);
    default: return with_shifts(0, 0, 0, 0);
    }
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
