#include "render/buffer/deferred_fill.hpp"

#include "render/software/raster/blend.hpp"

#include <array>

namespace render {
namespace {

/// Visits the up to four boxes that make up what `hole` leaves of `box`.
void for_each_outside(const Box& box, Box hole, const auto& visit)
{
    hole = hole & box;
    if (hole.empty())
        return visit(box);
    for (const Box& part : {Box{box.x1, box.y1, box.x2, hole.y1}, Box{box.x1, hole.y1, hole.x1, hole.y2},
                            Box{hole.x2, hole.y1, box.x2, hole.y2}, Box{box.x1, hole.y2, box.x2, box.y2}})
        if (!part.empty())
            visit(part);
}

} // namespace

void DeferredFill::store(const ImageView& pixels, const Box& box, const Box& replaced)
{
    const Box wanted = box & pixels.bounds();
    if (wanted.empty() || !affects(wanted))
        return;
    // A column costs as much as the cache lines that it crosses.
    const int bits = bits_per_pixel(pixels.depth);
    const int line = 512 / bits;
    const Box lines{wanted.x1 & -line, wanted.y1, (wanted.x2 + line - 1) & -line, wanted.y2};
    const Box grown = stored_.bounding_box(lines & pixels.bounds());

    const raster::Target all{const_cast<std::uint8_t*>(pixels.data), static_cast<std::ptrdiff_t>(pixels.stride), 0,
                             pixels.size, bits};
    for_each_outside(grown, stored_, [&](const Box& gained) {
        for_each_outside(gained, replaced, [&](const Box& part) { raster::blend_solid(all.part(part), {0, pixel_}); });
    });
    stored_ = grown;
    is_pending_ = grown != pixels.bounds();
}

} // namespace render
