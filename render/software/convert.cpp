#include "render/software/convert.hpp"

#include "render/software/composite/pixman_image.hpp"
#include "render/software/painter.hpp"

namespace render {
namespace {

void convert(pixman_op_t op, const Buffer& source, Point corner, Buffer& target, const Region& wanted)
{
    const Region area = wanted & (target.bounds() & (source.bounds() + corner));
    if (area.empty())
        return;
    // Alpha becomes the spare bits of depth 24.
    if (op == PIXMAN_OP_SRC && (source.depth() == target.depth() || (source.depth() == 32 && target.depth() == 24)))
        return Painter{{target, {}, area}, {}}.copy(source, corner, area.extents());
    const Mapping read = source.map(area.extents() - corner);
    const WritableMapping written = target.map_for_writing(area.extents());
    const auto from = wrap(read.raw(), PixmanFormat{PixelFormat::of_depth(source.depth())});
    const auto to = wrap(written.raw(), PixmanFormat{PixelFormat::of_depth(target.depth())});
    for (const Box& box : area.boxes())
        pixman_image_composite32(op, from.get(), nullptr, to.get(), box.x1 - corner.x, box.y1 - corner.y, 0, 0, box.x1,
                                 box.y1, box.width(), box.height());
}

} // namespace

void transfer(const Buffer& source, Point corner, Buffer& target, const Region& area)
{
    convert(PIXMAN_OP_SRC, source, corner, target, area);
}

void blend(const Buffer& source, Point corner, Buffer& target, const Region& area)
{
    convert(PIXMAN_OP_OVER, source, corner, target, area);
}

} // namespace render
