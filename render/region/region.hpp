#pragma once

#include "render/region/geometry.hpp"

#include <span>

#include <pixman.h>

namespace render {

/// Holds a set of pixels as boxes in bands from top to bottom. Operations throw std::bad_alloc if memory runs out.
/// Copies share a long list of boxes until one of them changes, so only the main thread may copy a region.
class Region {
public:
    Region() = default;
    Region(const Box& box)
    {
        if (!box.empty())
            region_ = {{box.x1, box.y1, box.x2, box.y2}, nullptr};
    }
    /// Makes the union of boxes, which may be in any order.
    explicit Region(std::span<const Box> boxes);
    Region(const Region& other)
    {
        if (other.has_list())
            copy(other);
        else
            region_ = other.region_;
    }
    Region(Region&& other) noexcept { swap(other); }
    Region& operator=(Region other) noexcept
    {
        swap(other);
        return *this;
    }
    [[gnu::always_inline]] ~Region()
    {
        if (has_list())
            release();
    }

    bool empty() const { return region_.data && region_.data->numRects == 0; }
    bool is_box() const { return !region_.data; }
    [[gnu::always_inline]] Box extents() const
    {
        const pixman_box32_t& box = region_.extents;
        return empty() ? Box{} : Box{box.x1, box.y1, box.x2, box.y2};
    }
    std::span<const Box> boxes() const
    {
        if (is_box())
            return {reinterpret_cast<const Box*>(&region_.extents), 1};
        return {reinterpret_cast<const Box*>(region_.data + 1), static_cast<std::size_t>(region_.data->numRects)};
    }

    bool contains(Point point) const;
    bool contains(const Box& box) const
    {
        return is_box() ? box.empty() || extents().contains(box) : list_contains(box);
    }
    bool overlaps(const Box& box) const;
    bool overlaps(const Region& other) const;
    bool operator==(const Region& other) const
    {
        return region_.data == other.region_.data ? extents() == other.extents()
                                                  : std::ranges::equal(boxes(), other.boxes());
    }

    /// Visits the parts of the region within a non-empty box, from the top down. The time taken depends only on the
    /// bands that the box crosses.
    template <class Visitor>
    void for_each_in(const Box& box, Visitor&& visit) const;
    /// Returns the parts that for_each_in() visits, as a region.
    Region part_in(const Box& box) const;

    /// Returns whether every operation on the two regions gives at most `most_boxes` boxes. The time taken depends only
    /// on their bands.
    bool combines_within(const Region& other, std::size_t most_boxes) const;

    // Most regions are one box or none, and for those a call to pixman costs many times what the answer does.
    [[gnu::always_inline]] Region operator&(const Region& other) const
    {
        const Box common = extents() & other.extents();
        return common.empty() || (is_box() && other.is_box()) ? Region{common} : intersection(other);
    }
    Region operator|(const Region& other) const { return empty() ? other : other.empty() ? *this : sum(other); }
    [[gnu::always_inline]] Region operator-(const Region& other) const
    {
        if (!extents().overlaps(other.extents()))
            return *this;
        return other.is_box() && other.extents().contains(extents()) ? Region{} : difference(other);
    }
    Region& operator&=(const Region& other) { return *this = *this & other; }
    Region& operator|=(const Region& other) { return *this = *this | other; }
    Region& operator-=(const Region& other) { return *this = *this - other; }
    /// Puts `part`, which lies within `area`, in place of what the region has there. Other bands are only moved.
    void replace(const Box& area, const Region& part);

    [[gnu::always_inline]] void translate(Point offset)
    {
        // pixman cuts off what would overflow.
        constexpr Box safe{-(1 << 29), -(1 << 29), 1 << 29, 1 << 29};
        if (is_box() && safe.contains(extents()) && safe.contains(offset))
            *this = extents() + offset;
        else if (!empty() && offset != Point{})
            translate_list(offset);
    }
    Region translated(Point offset) const
    {
        Region result = *this;
        result.translate(offset);
        return result;
    }

private:
    friend class RegionBuilder;

    void swap(Region& other) noexcept
    {
        std::swap(region_, other.region_);
        std::swap(sharers_, other.sharers_);
    }
    bool has_list() const { return region_.data && region_.data->size != 0; }
    bool is_shared() const { return sharers_ && *sharers_ > 1; }
    void copy(const Region& other);
    void release();
    void translate_list(Point offset);
    bool list_contains(const Box& box) const;
    bool is_mostly_beside(const Box& box) const;
    Region intersection(const Region& other) const;
    Region sum(const Region& other) const;
    Region difference(const Region& other) const;

    /// pixman neither writes to nor frees a list of size zero.
    static inline pixman_region32_data_t no_boxes{};
    pixman_region32_t region_{{}, &no_boxes};
    /// This counts the regions that have the list. It is null if the list was never shared.
    mutable std::size_t* sharers_ = nullptr;
};

template <class Visitor>
void Region::for_each_in(const Box& box, Visitor&& visit) const
{
    const auto all = boxes();
    const auto skip = [&](auto from, auto&& before) { return std::partition_point(from, all.end(), before); };
    auto next = skip(all.begin(), [&](const Box& each) { return each.y2 <= box.y1; });
    while (next != all.end() && next->y1 < box.y2) {
        const int band = next->y1;
        if (next->x2 <= box.x1)
            next = skip(next, [&](const Box& each) { return each.y1 == band && each.x2 <= box.x1; });
        else if (next->x1 >= box.x2)
            next = skip(next, [&](const Box& each) { return each.y1 == band; });
        else
            visit(*next++ & box);
    }
}

} // namespace render
