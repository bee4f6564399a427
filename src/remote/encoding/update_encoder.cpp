#include "src/remote/encoding/update_encoder.hpp"

#include "os/bulk_copy.hpp"
#include "src/remote/encoding/comparison.hpp"

#include <ranges>

namespace remote {
namespace {

using render::Box;
using render::Region;

/// Pixels are sent cell by cell, so that each part of the screen gets the compression that suits it.
constexpr render::Size cell_size{512, 128};
constexpr std::size_t most_rectangles = 60'000;
constexpr std::size_t most_boxes_in_cell = 3;
constexpr std::size_t most_remembered_boxes = 1024;
constexpr std::size_t most_copies = 4096;
/// Less than this is as cheap to send as to look for.
constexpr int least_scrolled_area = 128 * 128;

std::int64_t area_of(const Region& region)
{
    std::int64_t sum = 0;
    for (const Box& box : region.boxes())
        sum += box.area();
    return sum;
}

/// Returns boxes that cover the area, none of which crosses the edge of a cell or touches `avoided`.
std::vector<Box> cut_into_cells(const Region& area, const Region& avoided)
{
    std::vector<Box> boxes;
    const Box extents = area.extents();
    for (int y = extents.y1; y < extents.y2; y += cell_size.height) {
        for (int x = extents.x1; x < extents.x2; x += cell_size.width) {
            const Region part = area.part_in(Box::at({x, y}, cell_size));
            const bool is_dense = part.boxes().size() > most_boxes_in_cell || 2 * area_of(part) > part.extents().area();
            if (is_dense && !avoided.overlaps(part.extents()))
                boxes.push_back(part.extents());
            else
                boxes.insert(boxes.end(), part.boxes().begin(), part.boxes().end());
        }
    }
    return boxes;
}

/// Keeps the bookkeeping of a long session cheap. Covering too much only makes the server send a little more.
void simplify(Region& region)
{
    if (region.boxes().size() > most_remembered_boxes)
        region = region.extents();
}

} // namespace

int UpdateEncoder::write(os::ByteQueue& out, const Picture& picture, const Job& job)
{
    if (shown_.size() != picture.size()) {
        shown_ = {};
        shown_ = Picture{picture.size()};
        unknown_ = picture.bounds();
        outdated_ = lossy_ = recent_ = stale_ = {};
    }
    rectangles_ = 0;
    const Box requested = job.requested & picture.bounds();
    const Region damage{job.damage};
    write_copies(out, job.moved, job.shift);
    unknown_ |= (damage & outdated_) | (job.forgotten & picture.bounds());
    outdated_ = (outdated_ - damage) | Region{job.moved};
    stale_ |= damage;

    if (job.refines) {
        Preferences exact = job.preferences;
        exact.quality.reset();
        write_pixels(out, picture, (refinable() - outdated_) & requested, exact);
        recent_ = {};
    }
    Region changed = differences(picture, shown_, (stale_ & requested) - unknown_);
    stale_ -= requested;
    if (const Box box = changed.extents(); job.preferences.takes_copies && job.moved.empty() && !changed.empty()) {
        if (job.hint)
            copy_if_confirmed(out, picture, {job.hint->box & requested, job.hint->shift}, changed);
        else if (area_of(changed) >= least_scrolled_area)
            if (const auto rows = guess_scroll(picture, shown_, box))
                copy_if_confirmed(out, picture, {box, {0, *rows}}, changed);
    }
    write_pixels(out, picture, changed | (unknown_ & requested), job.preferences);

    simplify(lossy_);
    simplify(recent_);
    return static_cast<int>(rectangles_);
}

Box UpdateEncoder::box_to_tidy() const
{
    return outdated_.boxes().size() > most_remembered_boxes ? outdated_.extents() : Box{};
}

void UpdateEncoder::copy_if_confirmed(os::ByteQueue& out, const Picture& picture, const Move& move, Region& changed)
{
    const render::Point shift = move.shift;
    const Region possible = Region{move.box & picture.bounds() & (picture.bounds() + shift)} - outdated_ -
                            (unknown_ | outdated_).translated(shift);
    const Region matching = possible - differences(picture, shown_, possible, shift);
    std::vector<Box> copies;
    std::ranges::copy_if(matching.boxes(), std::back_inserter(copies),
                         [&](const Box& box) { return changed.overlaps(box); });
    if (copies.size() > most_copies)
        return;
    write_copies(out, copies, shift);
    for (const Box& box : copies)
        remember(picture, box);
    changed -= Region{copies};
}

void UpdateEncoder::write_copies(os::ByteQueue& out, std::vector<Box> boxes, render::Point shift)
{
    if (boxes.empty())
        return;
    // The viewer copies one after the other, so none may overwrite the source of a later one. The boxes are in bands.
    std::ranges::sort(boxes, {}, [&](const Box& box) {
        return std::pair{shift.y > 0 ? -box.y1 : box.y1, shift.x > 0 ? -box.x1 : box.x1};
    });
    for (const Box& box : boxes) {
        put_rectangle_header(out, box, Encoding::copy_rect);
        put16(out, box.x1 - shift.x);
        put16(out, box.y1 - shift.y);
    }
    rectangles_ += boxes.size();
    const Region copied{boxes};
    const Region moved_lossy = lossy_.translated(shift) & copied;
    lossy_ = (lossy_ - copied) | moved_lossy;
    recent_ |= moved_lossy;
}

void UpdateEncoder::write_pixels(os::ByteQueue& out, const Picture& picture, const Region& area,
                                 const Preferences& preferences)
{
    if (area.empty())
        return;
    using Form = PixelWriter::Form;
    const Encoding encoding = preferences.encoding;
    const PixelWriter pixels{preferences.format, encoding == Encoding::tight  ? Form::tight
                                                 : encoding == Encoding::zrle ? Form::zrle
                                                                              : Form::whole};
    const auto quality = preferences.quality && JpegCompressor::is_available() ? preferences.quality : std::nullopt;
    std::vector<Box> boxes = cut_into_cells(area, outdated_);
    // What does not fit into this update waits for the next.
    boxes.resize(std::min(boxes.size(), most_rectangles - std::min(rectangles_, most_rectangles)));
    rectangles_ += boxes.size();
    std::vector<Box> lossy;
    for (const Box& box : boxes) {
        put_rectangle_header(out, box, encoding);
        if (encoding == Encoding::raw)
            pixels.write(out, picture, box);
        else if (encoding == Encoding::zrle)
            zrle_.write(out, picture, box, pixels, preferences.compression);
        else if (tight_.write(out, picture, box, pixels, quality, preferences.compression))
            lossy.push_back(box);
        remember(picture, box);
    }
    const Region newly_lossy{lossy};
    const Region sent{boxes};
    unknown_ = (unknown_ | area) - sent;
    lossy_ = (lossy_ - sent) | newly_lossy;
    recent_ |= newly_lossy;
}

void UpdateEncoder::remember(const Picture& picture, const Box& box)
{
    for (int y = box.y1; y < box.y2; ++y)
        os::bulk_copy(picture.row(y, box.x1, box.x2), shown_.at({box.x1, y}));
}

} // namespace remote
