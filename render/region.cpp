#include "render/region.hpp"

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

Region::Region(const Box& box) : Region{}
{
    if (!box.empty())
        region_ = {.extents = to_pixman(box), .data = nullptr};
}

Region::Region(std::span<const Box> boxes) : Region{}
{
    std::vector<pixman_box32_t> filled;
    filled.reserve(boxes.size());
    for (const Box& box : boxes)
        if (!box.empty())
            filled.push_back(to_pixman(box));
    require(pixman_region32_init_rects(&region_, filled.data(), static_cast<int>(filled.size())));
}

Region::Region(const Region& other) : Region{}
{
    require(pixman_region32_copy(&region_, &other.region_));
}

Box Region::extents() const
{
    const pixman_box32_t& box = region_.extents;
    return empty() ? Box{} : Box{box.x1, box.y1, box.x2, box.y2};
}

std::span<const Box> Region::boxes() const
{
    int count = 0;
    const pixman_box32_t* first = pixman_region32_rectangles(&region_, &count);
    return {reinterpret_cast<const Box*>(first), static_cast<std::size_t>(count)};
}

bool Region::contains(Point point) const
{
    return pixman_region32_contains_point(&region_, point.x, point.y, nullptr);
}

bool Region::contains(const Box& box) const
{
    const pixman_box32_t wanted = to_pixman(box);
    return box.empty() || pixman_region32_contains_rectangle(&region_, &wanted) == PIXMAN_REGION_IN;
}

bool Region::overlaps(const Box& box) const
{
    const pixman_box32_t wanted = to_pixman(box);
    return !box.empty() && pixman_region32_contains_rectangle(&region_, &wanted) != PIXMAN_REGION_OUT;
}

bool Region::operator==(const Region& other) const
{
    return std::ranges::equal(boxes(), other.boxes());
}

Region Region::operator&(const Region& other) const
{
    Region result;
    require(pixman_region32_intersect(&result.region_, &region_, &other.region_));
    return result;
}

Region Region::operator|(const Region& other) const
{
    Region result;
    require(pixman_region32_union(&result.region_, &region_, &other.region_));
    return result;
}

Region Region::operator-(const Region& other) const
{
    Region result;
    require(pixman_region32_subtract(&result.region_, &region_, &other.region_));
    return result;
}

Region Region::translated(Point offset) const
{
    Region result = *this;
    result.translate(offset);
    return result;
}

} // namespace render
