#include "render/composite/compositor.hpp"

#include "render/composite/direct.hpp"
#include "render/simd/kernels.hpp"

namespace render {

bool is_unbounded(pixman_op_t op)
{
    if (op >= PIXMAN_OP_MULTIPLY)
        return false;
    // The disjoint and conjoint operators are numbered like the plain ones.
    switch (op % PIXMAN_OP_DISJOINT_CLEAR) {
    case PIXMAN_OP_CLEAR:
    case PIXMAN_OP_SRC:
    case PIXMAN_OP_IN:
    case PIXMAN_OP_IN_REVERSE:
    case PIXMAN_OP_OUT:
    case PIXMAN_OP_ATOP_REVERSE: return true;
    default: return false;
    }
}

pixman_image_t* Compositor::claim(const Box& box, pixman_format_code_t format)
{
    const Box part = box & image_bounds_;
    if (!target_.is_plain || target_.offset != Point{} || format_ != format ||
        std::max(image_bounds_.x2, image_bounds_.y2) > longest_side || clip_.size() != 1 || !bounds_.contains(part))
        return nullptr;
    touched_ = touched_.hull(part);
    return target_.image;
}

bool Compositor::fill_through(const Operand& source, std::span<const PlacedBitmap> bitmaps, const Box& box)
{

    if (op_ != PIXMAN_OP_OVER || !source.color || *source.color >> 24 != 0xff || !target_.is_plain ||
        (format_ != PIXMAN_a8r8g8b8 && format_ != PIXMAN_x8r8g8b8) || clip_.size() != 1 || !bounds_.contains(box))
        return false;
    touched_ = touched_.hull(box);
    simd::kernels().glyphs(target_in(*target_.image, box + target_.offset), *source.color, bitmaps, -box.corner());
    return true;
}

void Compositor::draw(const Operand& source, const Operand& mask, const Box& box)
{
    auto band = std::ranges::upper_bound(clip_, box.y1, {}, &Box::y2);
    for (; band != clip_.end() && band->y1 < box.y2; ++band) {
        const Box part = *band & box;
        if (part.empty())
            continue;
        touched_ = touched_.hull(part);
        if (composite_directly(op_, source, mask, target_, part))
            continue;
        // pixman draws nothing if an operand's coordinates pass 16 bits, even where they do not matter.
        const auto start_in = [&](const Operand& operand) {
            return operand.is_uniform ? Point{} : part.corner() + operand.offset;
        };
        const Point from = start_in(source);
        const Point through = start_in(mask);
        const Point to = part.corner() + target_.offset;
        pixman_image_composite32(op_, source.image, mask.image, target_.image, from.x, from.y, through.x, through.y,
                                 to.x, to.y, part.width(), part.height());
    }
}

} // namespace render
