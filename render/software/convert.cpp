#include "render/software/convert.hpp"

#include "render/software/composite/pixman_image.hpp"

namespace render {
namespace {

pixman_format_code_t format_of(int depth)
{
    switch (depth) {
    case 15: return PIXMAN_x1r5g5b5;
    case 16: return PIXMAN_r5g6b5;
    case 30: return PIXMAN_x2r10g10b10;
    case 32: return PIXMAN_a8r8g8b8;
    default: return PIXMAN_x8r8g8b8;
    }
}

void composite(pixman_op_t op, const ImageView& source, Point corner, Surface& target, const Region& area)
{
    if (area.empty())
        return;
    const auto from = wrap(source, {format_of(source.depth)});
    const auto to = wrap(target.view(), {format_of(target.depth())});
    for (const Box& box : area.boxes())
        pixman_image_composite32(op, from.get(), nullptr, to.get(), box.x1 - corner.x, box.y1 - corner.y, 0, 0, box.x1,
                                 box.y1, box.width(), box.height());
}

} // namespace

void convert(const ImageView& source, Point corner, Surface& target, const Region& area)
{
    composite(PIXMAN_OP_SRC, source, corner, target, area);
}

void blend(const ImageView& source, Point corner, Surface& target, const Region& area)
{
    composite(PIXMAN_OP_OVER, source, corner, target, area);
}

} // namespace render
