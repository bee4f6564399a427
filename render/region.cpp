#include "render/region.hpp"

#include <array>
#include <climits>
#include <new>
#include <vector>

namespace render {
namespace {

static_assert(sizeof(Box) == sizeof(pixman_box32_t));

void require(pixman_bool_t succeeded)
{
    if (!succeeded)
        throw std::bad_alloc{};
}

pixman_box32_t to_pixman(const Box& box)
{
    return {box.x1, box.y1, box.x2, box.y2};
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
    require(pixman_region32_init_rects(&region_, filled.data(), static_cast<int>(filled.size())));
}

void Region::copy(const Region& other)
{
    require(pixman_region32_copy(&region_, &other.region_));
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

Region Region::intersection(const Region& other) const
{
    if (other.is_box() && other.extents().contains(extents()))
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
    Region result;
    require(pixman_region32_intersect(&result.region_, &region_, &other.region_));
    return result;
}

Region Region::sum(const Region& other) const
{
    Region result;
    require(pixman_region32_union(&result.region_, &region_, &other.region_));
    return result;
}

Region Region::difference(const Region& other) const
{
    Region result;
    require(pixman_region32_subtract(&result.region_, &region_, &other.region_));
    return result;
}

} // namespace render
