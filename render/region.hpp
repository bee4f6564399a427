#pragma once

#include "render/geometry.hpp"

#include <span>

#include <pixman.h>

namespace render {

/// A set of pixels, held as boxes in bands from top to bottom. Operations throw std::bad_alloc if memory runs out.
class Region {
public:
    Region() { pixman_region32_init(&region_); }
    Region(const Box& box);
    /// The union of boxes in any order.
    explicit Region(std::span<const Box> boxes);
    Region(const Region& other);
    Region(Region&& other) noexcept : region_{other.region_} { pixman_region32_init(&other.region_); }
    Region& operator=(Region other) noexcept
    {
        std::swap(region_, other.region_);
        return *this;
    }
    ~Region() { pixman_region32_fini(&region_); }

    bool empty() const { return region_.data && region_.data->numRects == 0; }
    bool is_box() const { return !region_.data; }
    Box extents() const;
    std::span<const Box> boxes() const;

    bool contains(Point point) const;
    bool contains(const Box& box) const;
    bool overlaps(const Box& box) const;
    bool operator==(const Region& other) const;

    Region operator&(const Region& other) const;
    Region operator|(const Region& other) const;
    Region operator-(const Region& other) const;
    Region& operator&=(const Region& other) { return *this = *this & other; }
    Region& operator|=(const Region& other) { return *this = *this | other; }
    Region& operator-=(const Region& other) { return *this = *this - other; }

    void translate(Point offset) { pixman_region32_translate(&region_, offset.x, offset.y); }
    Region translated(Point offset) const;

private:
    pixman_region32_t region_;
};

} // namespace render
