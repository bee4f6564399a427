#pragma once

#include "render/region/region.hpp"

#include <boost/container/static_vector.hpp>

namespace render {

/// Remembers roughly where pixels have changed, in constant time and space. It may grow to cover more than was added.
class DamageList {
public:
    /// This never allocates.
    void add(const Box& box)
    {
        if (box.empty() || (!boxes_.empty() && boxes_.back().contains(box)))
            return;
        if (boxes_.size() == boxes_.capacity()) {
            for (const Box& other : boxes_)
                boxes_.front().extend(other);
            boxes_.resize(1);
        }
        boxes_.push_back(box);
    }
    /// Forgets the boxes that overlap `box`.
    void remove_near(const Box& box)
    {
        const auto removed = std::ranges::remove_if(boxes_, [&](const Box& each) { return each.overlaps(box); });
        boxes_.erase(removed.begin(), removed.end());
    }

    bool empty() const { return boxes_.empty(); }
    std::span<const Box> boxes() const { return {boxes_.data(), boxes_.size()}; }

private:
    boost::container::static_vector<Box, 64> boxes_;
};

} // namespace render
