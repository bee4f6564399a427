#pragma once

#include "render/region/region.hpp"

#include <boost/container/small_vector.hpp>

namespace render {

/// Accumulates a union of boxes, for when each needs what those before it leave over. Testing each against all the
/// others would cost the square of their number, and so would one growing region.
class Cover {
public:
    void add(const Box& box)
    {
        latest_.push_back(box);
        if (latest_.size() == batch_size)
            merge_latest();
    }

    void add(const Region& region);

    /// Subtracts the boxes from a region. It suits a region that overlaps few of them.
    void take_out_of(Region& region) const
    {
        const Box box = region.extents();
        for (auto each = latest_.rbegin(); each != latest_.rend() && !region.empty(); ++each)
            if (each->overlaps(box))
                region -= *each;
        if (!merged_.empty() || !intricate_.empty())
            take_merged_out_of(region);
    }

    Region whole() const;

private:
    static constexpr std::size_t batch_size = 128;

    void merge_latest();
    void take_merged_out_of(Region& region) const;

    boost::container::small_vector<Box, batch_size> latest_;
    /// There is one region for each bit that is set in the number of batches, the largest first.
    std::vector<Region> merged_;
    std::size_t batches_ = 0;
    /// These regions have so many boxes that they are kept as they came.
    std::vector<Region> intricate_;
};

} // namespace render
