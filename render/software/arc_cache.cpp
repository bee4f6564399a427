#include "render/software/arc_cache.hpp"

#include "render/software/image.hpp"
#include "render/software/shape/stroke.hpp"
#include "render/software/shape/thin_arc.hpp"
#include "render/software/shape/wide_arc.hpp"

namespace render {
namespace {

// These bound the memory, at about 16 MiB.
constexpr int longest_stamp_side = 768;
constexpr int widest_stamp_pen = 128;

/// Up to this many boxes cost less to copy into a batch than to fill by themselves.
constexpr std::size_t few_boxes = 4;

constexpr std::size_t most_at_once = 128;

bool has_same_shape(const Arc& one, const Arc& other)
{
    return one.size == other.size && one.start == other.start && one.extent == other.extent;
}

/// A few pixels of a join depend on whether drawing twice does harm.
std::vector<Box> record(const Arc& arc, const Box& bounding_box, bool is_idempotent, auto rasterise)
{
    Buffer bitmap{bounding_box.size(), 1};
    const Region all{bounding_box};
    Painter recorder{
        {bitmap, -bounding_box.corner(), all}, {is_idempotent ? Function::copy : Function::xor_}, {.foreground = 1}};
    rasterise(recorder, Arc{{}, arc.size, arc.start, arc.extent});

    std::vector<Box> boxes;
    const Mapping pixels = bitmap.map();
    for_each_run(pixels.raw(), recorder.touched() - bounding_box.corner(),
                 [&](const Box& on_bitmap) { append_merging(boxes, on_bitmap + bounding_box.corner()); });
    return boxes;
}

} // namespace

void ArcCache::stamp(BoxBatch& batch, std::span<const Arc>& arcs, int line_width, int style, int reach, auto rasterise)
{
    const Arc arc = arcs.front();
    arcs = arcs.subspan(1);
    Painter& painter = batch.painter();
    const Box bounding_box = Box::at({}, arc.size).grown(reach);
    if (!(bounding_box + arc.corner).overlaps(painter.bounds()))
        return;
    if (std::max(arc.size.width, arc.size.height) > longest_stamp_side || line_width > widest_stamp_pen)
        return rasterise(painter, arc);

    Stamp& known = shapes_[{arc.size, arc.start, arc.extent, line_width, style}];
    if (!std::exchange(known.has_come_before, true))
        return rasterise(painter, arc);
    if (!known.boxes) {
        known.boxes = record(arc, bounding_box, painter.idempotent(), rasterise);
        painter.note_work(Pacer::usual_step);
    }

    // More of the same usually follow.
    const Box inked = Box::at({}, arc.size).grown(line_width / 2 + 1);
    const auto most = std::clamp<std::size_t>(4 * Pacer::usual_step / inked.area(), 1, most_at_once);
    Uncleared<Point, most_at_once> corners;
    corners.items[0] = arc.corner;
    std::size_t count = 1;
    for (; count < most && !arcs.empty() && has_same_shape(arcs[0], arc); arcs = arcs.subspan(1))
        corners.items[count++] = arcs[0].corner;

    const std::span<const Box> boxes = *known.boxes;
    if (boxes.size() > few_boxes)
        return painter.fill_at_each(boxes, {corners.items, count});
    for (const Point corner : std::span{corners.items, count})
        for (const Box& box : boxes)
            batch.add_at_once(box + corner);
}

void ArcCache::draw(Painter& painter, const Pen& pen, std::span<const Arc> arcs)
{
    if (pen.width == 0)
        return shape::draw_thin_arcs(painter, pen, arcs, outlines_);
    if (pen.style != LineStyle::solid)
        return shape::draw_wide_arcs(painter, pen, arcs);

    const int style = painter.idempotent() * 16 + static_cast<int>(pen.cap) * 4 + static_cast<int>(pen.join);
    BoxBatch batch{painter};
    // Arcs that join no other lie side by side in the list, and are stamped together.
    std::span<const Arc> lone;
    const auto stamp_lone = [&] {
        for (; !lone.empty(); painter.pace())
            stamp(batch, lone, pen.width, style, shape::reach_of(pen),
                  [&](Painter& on, const Arc& arc) { shape::draw_wide_arcs(on, pen, {&arc, 1}); });
    };
    shape::for_each_joined(painter, arcs, [&](std::span<const Arc> joined) {
        if (joined.size() == 1) {
            lone = lone.empty() ? joined : std::span{lone.data(), lone.size() + 1};
            return;
        }
        stamp_lone();
        shape::draw_wide_arcs(painter, pen, joined);
    });
    stamp_lone();
    batch.flush();
}

void ArcCache::fill(Painter& painter, ArcMode mode, std::span<const Arc> arcs)
{
    BoxBatch batch{painter};
    for (; !arcs.empty(); painter.pace())
        stamp(batch, arcs, 0, static_cast<int>(mode), 2,
              [&](Painter& on, const Arc& arc) { fill_arcs(on, mode, {&arc, 1}); });
    batch.flush();
}

} // namespace render
