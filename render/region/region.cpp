#include "render/region/region.hpp"

#include "os/bulk_copy.hpp"
#include "os/memory_reserve.hpp"
#include "render/region/region_builder.hpp"

#include <array>
#include <climits>
#include <cstring>
#include <optional>
#include <utility>
#include <vector>

namespace render {
namespace {

static_assert(sizeof(Box) == sizeof(pixman_box32_t));

/// Runs an operation of pixman's. As `new` does, it falls back on the memory reserve before it throws.
void require(auto operation)
{
    while (!operation())
        os::memory_reserve::give_up();
}

pixman_box32_t to_pixman(const Box& box)
{
    return {box.x1, box.y1, box.x2, box.y2};
}

/// In a region with fewer boxes, picking out those that matter is not worth it.
constexpr std::size_t many_boxes = 128;

/// The bands that overlap or touch the rows of a box.
std::span<const Box> bands_around(std::span<const Box> boxes, const Box& box)
{
    return {std::ranges::lower_bound(boxes, box.y1, {}, &Box::y2),
            std::ranges::upper_bound(boxes, box.y2, {}, &Box::y1)};
}

} // namespace

Region::Region(std::span<const Box> boxes) : Region{}
{
    if (boxes.size() <= 1) {
        *this = boxes.empty() ? Box{} : boxes[0];
        return;
    }
    std::vector<pixman_box32_t> filled;
    filled.reserve(boxes.size());
    for (const Box& box : boxes)
        if (!box.empty())
            filled.push_back(to_pixman(box));
    require([&] { return pixman_region32_init_rects(&region_, filled.data(), static_cast<int>(filled.size())); });
}

void Region::copy(const Region& other)
{
    if (other.boxes().size() < many_boxes)
        return require([&] { return pixman_region32_copy(&region_, &other.region_); });
    if (!other.sharers_)
        other.sharers_ = new std::size_t{1};
    sharers_ = other.sharers_;
    ++*sharers_;
    region_ = other.region_;
}

void Region::release()
{
    if (sharers_ && --*sharers_ > 0)
        return;
    delete sharers_;
    pixman_region32_fini(&region_);
}

void Region::translate_list(Point offset)
{
    if (is_shared()) {
        Region own;
        require([&] { return pixman_region32_copy(&own.region_, &region_); });
        swap(own);
    }
    // pixman may free the list.
    delete std::exchange(sharers_, nullptr);
    pixman_region32_translate(&region_, offset.x, offset.y);
}

bool Region::contains(Point point) const
{
    return pixman_region32_contains_point(&region_, point.x, point.y, nullptr);
}

bool Region::list_contains(const Box& box) const
{
    const pixman_box32_t wanted = to_pixman(box);
    return box.empty() || pixman_region32_contains_rectangle(&region_, &wanted) == PIXMAN_REGION_IN;
}

bool Region::overlaps(const Box& box) const
{
    const pixman_box32_t wanted = to_pixman(box);
    return !box.empty() && pixman_region32_contains_rectangle(&region_, &wanted) != PIXMAN_REGION_OUT;
}

bool Region::overlaps(const Region& other) const
{
    if (boxes().size() < other.boxes().size())
        return other.overlaps(*this);
    return extents().overlaps(other.extents()) &&
           std::ranges::any_of(other.boxes(), [&](const Box& box) { return overlaps(box); });
}

bool Region::combines_within(const Region& other, std::size_t most_boxes) const
{
    // Between one edge of a band and the next, the result has at most the boxes that both have there.
    std::array rest{boxes(), other.boxes()};
    std::size_t count = 0;
    for (int y = INT_MIN; count <= most_boxes && !(rest[0].empty() && rest[1].empty());) {
        int next = INT_MAX;
        for (auto& boxes : rest) {
            boxes = {std::ranges::upper_bound(boxes, y, {}, &Box::y2), boxes.end()};
            count += std::ranges::upper_bound(boxes, y, {}, &Box::y1) - boxes.begin();
            if (!boxes.empty())
                next = std::min(next, boxes[0].y1 > y ? boxes[0].y1 : boxes[0].y2);
        }
        y = next;
    }
    return count <= most_boxes;
}

bool Region::is_mostly_beside(const Box& box) const
{
    return boxes().size() >= many_boxes && bands_around(boxes(), box).size() < boxes().size() / 3;
}

Region Region::part_in(const Box& box) const
{
    RegionBuilder parts;
    for_each_in(box, [&](const Box& part) { parts.add(part); });
    return parts.finish();
}

void Region::replace(const Box& area, const Region& part)
{
    // pixman leaves its results room to grow, and a copy would not.
    const auto rebuild = [&] {
        Region rest = *this - area;
        *this = part.empty() ? std::move(rest) : rest | part;
    };
    if (area.empty() || is_shared() || !is_mostly_beside(area))
        return rebuild();
    // Bands that only touch the area are taken too, since they may merge with its own.
    const auto all = boxes();
    const auto old = bands_around(all, area);
    const Region before{old};
    const Region after = (before - area) | part;
    const std::size_t count = all.size() - old.size() + after.boxes().size();
    const Box was = before.extents();
    const Box now = after.empty() ? Box::inside_out() : after.extents();
    pixman_box32_t& bounding_box = region_.extents;
    const bool may_narrow =
        (was.x1 == bounding_box.x1 && now.x1 > was.x1) || (was.x2 == bounding_box.x2 && now.x2 < was.x2);
    if (may_narrow || std::cmp_greater(count, region_.data->size))
        return rebuild();
    Box* const gap = const_cast<Box*>(old.data());
    std::memmove(gap + after.boxes().size(), gap + old.size(), (all.end() - old.end()) * sizeof(Box));
    os::bulk_copy(after.boxes(), gap);
    region_.data->numRects = static_cast<long>(count);
    bounding_box = {std::min(bounding_box.x1, now.x1), boxes().front().y1, std::max(bounding_box.x2, now.x2),
                    boxes().back().y2};
}

Region Region::intersection(const Region& other) const
{
    if (other.is_box() ? other.extents().contains(extents()) : region_.data == other.region_.data)
        return *this;
    if (is_box() && extents().contains(other.extents()))
        return other;
    // This is how a small thing is clipped to a large region, and looks at the bands that matter only.
    if (other.is_box()) {
        const pixman_box32_t wanted = to_pixman(other.extents());
        const auto overlap = pixman_region32_contains_rectangle(&region_, &wanted);
        if (overlap != PIXMAN_REGION_PART)
            return overlap == PIXMAN_REGION_IN ? other : Region{};
    }
    // pixman would go through all the bands above the smaller one.
    const auto near = [](const Region& one, const Region& another) {
        return one.is_mostly_beside(another.extents()) ? std::optional{one.part_in(another.extents())} : std::nullopt;
    };
    const auto mine = near(*this, other);
    const auto theirs = near(other, *this);
    Region result;
    require([&] {
        return pixman_region32_intersect(&result.region_, &(mine ? *mine : *this).region_,
                                         &(theirs ? *theirs : other).region_);
    });
    return result;
}

Region Region::sum(const Region& other) const
{
    Region result;
    require([&] { return pixman_region32_union(&result.region_, &region_, &other.region_); });
    return result;
}

Region Region::difference(const Region& other) const
{
    Region result;
    if (has_list() && region_.data == other.region_.data)
        return result;
    require([&] { return pixman_region32_subtract(&result.region_, &region_, &other.region_); });
    return result;
}

} // namespace render
