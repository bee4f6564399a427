#include "render/software/composite/direct.hpp"

#include "render/software/composite/fetcher.hpp"
#include "render/software/raster/second_core.hpp"

namespace render {
namespace {

using Kind = simd::Layer::Kind;

enum class Method { pixman, replace, over, combine };

bool has_pixels_for(const Operand& operand, const Box& box)
{
    return operand.stored && operand.stored->pixels.bounds().contains(box + operand.offset);
}

bool is_opaque_image(const Operand& operand)
{
    return !operand.color && pixman_image_get_format(operand.image) == PIXMAN_x8r8g8b8;
}

Method method_for(pixman_op_t op, const Operand& source, const Fetcher& from, const Operand& mask, Kind through,
                  const Operand& target)
{
    const auto is_alpha = [](Kind kind) { return kind == Kind::color || kind == Kind::alphas; };
    const bool masks_channels = mask.image && pixman_image_get_component_alpha(mask.image);
    if (masks_channels && (through != Kind::pixels || op != PIXMAN_OP_OVER))
        return Method::pixman;
    if (target.stores(PIXMAN_a8))
        return is_alpha(from.kind()) && is_alpha(through) ? Method::combine : Method::pixman;
    if (!target.stores_rgb_words())
        return Method::pixman;

    // What pixman leaves in spare bits depends on its path, and GetImage shows them. It may turn the drawing of an
    // opaque image into a copy, which takes the source's spare bits along.
    const bool has_spare_bits = target.stores(PIXMAN_x8r8g8b8);
    const bool is_opaque = from.kind() == Kind::opaque_pixels || source.is_opaque_color();
    if (has_spare_bits && is_opaque_image(source) &&
        (mask.image ? mask.is_opaque_color() || is_opaque_image(mask) || mask.radial_gradient
                    : !from.scaled() && source.repeat != PIXMAN_REPEAT_NONE))
        return Method::pixman;
    if (from.kind() != Kind::alphas && !mask.image && (op == PIXMAN_OP_SRC || (op == PIXMAN_OP_OVER && is_opaque)))
        return Method::replace;
    if (op == PIXMAN_OP_OVER && from.kind() != Kind::alphas && (masks_channels || is_alpha(through)))
        return Method::over;
    return masks_channels || (has_spare_bits && op != PIXMAN_OP_OVER) ? Method::pixman : Method::combine;
}

void apply(Method method, pixman_op_t op, const raster::Target& target, const simd::Layer& source,
           const simd::Layer& mask)
{
    const Pixel forced_alpha = source.kind == Kind::opaque_pixels ? 0xff000000 : 0;
    if (method == Method::over)
        simd::kernels().over(target, source, mask);
    else if (method == Method::combine)
        simd::kernels().combine(target, operator_factors[op], source, mask);
    else if (source.kind == Kind::color)
        simd::kernels().solid(target, {0, source.color});
    else
        simd::kernels().image(target, {.one = {0, ~Pixel{0}}, .zero = {0, forced_alpha}}, source.rows);
}

/// `corner` is where the target lies in the fetchers' box.
[[gnu::noinline]] void apply_in_blocks(Method method, pixman_op_t op, const raster::Target& target, Point corner,
                                       const Fetcher& from, const Fetcher& through)
{
    alignas(64) std::array<Pixel, Fetcher::block_pixels> source_scratch;
    alignas(64) std::array<Pixel, Fetcher::block_pixels> mask_scratch;
    // Scaling works down columns, and copying along rows.
    const int width = std::min(target.size.width, Fetcher::block_pixels / (from.scaled() || through.scaled() ? 64 : 4));
    const int height = Fetcher::block_pixels / width;
    for (int y = 0; y < target.size.height; y += height) {
        for (int x = 0; x < target.size.width; x += width) {
            const Box block = Box::at({x, y}, {width, height}) & Box::at({}, target.size);
            apply(method, op, target.part(block), from.fetch(block + corner, source_scratch),
                  through.fetch(block + corner, mask_scratch));
        }
    }
}

} // namespace

bool composite_directly(pixman_op_t op, const Operand& source, const Operand& mask, const Operand& target,
                        const Box& box)
{
    if (op > PIXMAN_OP_ADD || !has_pixels_for(target, box))
        return false;
    const raster::Target pixels = target_in(target.stored->pixels).part(box + target.offset);
    if (mask.stores(PIXMAN_a1) && op == PIXMAN_OP_OVER && source.is_opaque_color() && target.stores_rgb_words() &&
        has_pixels_for(mask, box)) {
        raster::blend_bitmap(pixels, {.one = {0, *source.color}},
                             raster::SourceRows::of(mask.stored->pixels, box.corner() + mask.offset));
        return true;
    }

    const Fetcher from{source, box};
    const Fetcher through{mask, box};
    if (!from.is_usable() || !through.is_usable())
        return false;
    const Method method = method_for(op, source, from, mask, through.kind(), target);
    if (method == Method::pixman)
        return false;
    raster::share_out(pixels, [&](const raster::Target& part, Point corner) {
        if (from.scaled() && !mask.image && method != Method::combine)
            simd::kernels().scale(part, from.scaled()->from(corner), method == Method::over);
        else if (from.needs_scratch() || through.needs_scratch())
            apply_in_blocks(method, op, part, corner, from, through);
        else
            apply(method, op, part, from.from(corner), through.from(corner));
    });
    return true;
}

} // namespace render
