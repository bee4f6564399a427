#include "render/software/composite/compositor.hpp"

#include "render/software/composite/direct.hpp"
#include "render/software/simd/kernels.hpp"

namespace render {

const Operand* Compositor::claim(const Box& box, pixman_format_code_t format)
{
    if (!target_.stores(format) || target_.offset != Point{})
        return nullptr;
    const Box all = target_.stored->pixels.bounds();
    if (std::max(all.x2, all.y2) > longest_side || !is_unclipped(box & all))
        return nullptr;
    touched_ = touched_.bounding_box(box & all);
    return &target_;
}

const Operand& Compositor::blank_mask(const Box& box, pixman_format_code_t format)
{
    // Kernels are slower where a vector would pass the end of a row.
    const Size size{box.width() + 15, box.height()};
    if (mask_.stores(format) && mask_.stored->pixels.bounds().contains(Box::at({}, size))) {
        const raster::Target rows = target_in(mask_.stored->pixels);
        const auto length = static_cast<std::ptrdiff_t>(padded_stride(box.width(), rows.bits_per_pixel));
        if (rows.stride <= length + 128)
            std::fill_n(rows.first_row, rows.stride * box.height(), 0);
        else
            for (int y = 0; y < box.height(); ++y)
                std::fill_n(rows.row(y), length, 0);
    } else {
        // Making an image takes longer than drawing a small shape, so one serves many.
        mask_image_.reset();
        mask_image_ = blank_image({std::max(size.width, 64), std::max(size.height, 24)}, {format});
        mask_ = Operand::plain(mask_image_.get(), {});
    }
    mask_.offset = -box.corner();
    return mask_;
}

std::optional<raster::Target> Compositor::claim_for_color(const Operand& source, const Box& box)
{
    if (!skips_uncovered(source) || !is_unclipped(box))
        return std::nullopt;
    touched_ = touched_.bounding_box(box);
    return target_in(target_.stored->pixels).part(box + target_.offset);
}

bool Compositor::fill_through(const Operand& source, std::span<const PlacedBitmap> bitmaps, const Box& box)
{
    const auto pixels = source.is_opaque_color() ? claim_for_color(source, box) : std::nullopt;
    if (pixels)
        simd::kernels().glyphs(*pixels, *source.color, bitmaps, -box.corner());
    return pixels.has_value();
}

void Compositor::draw(const Operand& source, const Operand& mask, const Box& box)
{
    const Box wanted = box & bounds_;
    if (wanted.empty())
        return;
    const auto op = static_cast<pixman_op_t>(op_);
    clip_.for_each_in(wanted, [&](const Box& part) {
        touched_ = touched_.bounding_box(part);
        if (composite_directly(op, source, mask, target_, part))
            return;
        // pixman draws nothing if an operand's coordinates pass 16 bits, even where they do not matter.
        const auto start_in = [&](const Operand& operand) {
            return operand.is_uniform ? Point{} : part.corner() + operand.offset;
        };
        const Point from = start_in(source);
        const Point through = start_in(mask);
        const Point to = part.corner() + target_.offset;
        pixman_image_composite32(op, source.image, mask.image, target_.image, from.x, from.y, through.x, through.y,
                                 to.x, to.y, part.width(), part.height());
    });
}

bool Compositor::clear_around(const Box& box)
{
    if (op_ > Operator::add || !(target_.stores_rgb_words() || target_.stores(PIXMAN_a8)))
        return false;
    // Where the source is zero, these factors of the target are zero too.
    const simd::Factor factor = operator_factors[static_cast<int>(op_)].target;
    if (factor != simd::Factor::zero && factor != simd::Factor::alpha)
        return false;
    for (const Region around = Region{bounds_} - box; const Box& side : around.boxes()) {
        clip_.for_each_in(side, [&](const Box& part) {
            touched_ = touched_.bounding_box(part);
            raster::blend_solid(target_in(target_.stored->pixels).part(part + target_.offset), {0, 0});
        });
    }
    return true;
}

} // namespace render
