#pragma once

#include "os/handle.hpp"
#include "render/region/region.hpp"

#include <cstdlib>

namespace render {

/// Makes a region from boxes that come in bands, which takes no sorting and no second copy of them.
class RegionBuilder {
public:
    /// Adds a box that is not empty. It either has the rows of the last one and lies to its right, with a gap, or lies
    /// below it.
    void add(const Box& box)
    {
        if (count_ > 0 && box.y1 != boxes()[count_ - 1].y1)
            end_band();
        if (count_ == capacity_)
            grow();
        boxes()[count_++] = box;
    }

    /// Returns how many boxes there are so far. The last band may yet merge with the one above it.
    std::size_t size() const { return count_; }
    /// Returns the region. Nothing may be added after that.
    Region finish();

private:
    Box* boxes() const { return reinterpret_cast<Box*>(list_.get() + 1); }
    void grow();
    void end_band();

    /// pixman frees a region's list with free().
    os::Handle<pixman_region32_data_t, std::free> list_;
    std::size_t capacity_ = 0;
    std::size_t count_ = 0;
    /// The current band and the one above it start at these indexes.
    std::size_t band_ = 0;
    std::size_t band_above_ = 0;
};

} // namespace render
