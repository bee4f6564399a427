#include "render/pixel_format.hpp"

namespace render {

PixelFormat PixelFormat::of_depth(int depth)
{
    switch (depth) {
    case 15: return {Layout::x1r5g5b5};
    case 16: return {Layout::r5g6b5};
    case 30: return {Layout::x2r10g10b10};
    case 32: return {Layout::a8r8g8b8};
    default: return {Layout::x8r8g8b8};
    }
}

PixelFormat::Channels PixelFormat::channels() const
{
    const auto code = static_cast<std::uint32_t>(layout);
    const int all = PIXMAN_FORMAT_BPP(code);
    const int a = PIXMAN_FORMAT_A(code);
    const int r = PIXMAN_FORMAT_R(code);
    const int g = PIXMAN_FORMAT_G(code);
    const int b = PIXMAN_FORMAT_B(code);
    const auto with_shifts = [&](int red, int green, int blue, int alpha) {
        return Channels{{red, r}, {green, g}, {blue, b}, {a > 0 ? alpha : 0, a}};
    };
    switch (PIXMAN_FORMAT_TYPE(code)) {
    case PIXMAN_TYPE_ARGB: return with_shifts(g + b, b, 0, r + g + b);
    case PIXMAN_TYPE_ABGR: return with_shifts(0, r, r + g, r + g + b);
    case PIXMAN_TYPE_BGRA: return with_shifts(all - b - g - r, all - b - g, all - b, 0);
    default: return with_shifts(0, 0, 0, 0);
    }
}

} // namespace render
