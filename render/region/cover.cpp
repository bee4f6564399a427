#include "render/region/cover.hpp"

namespace render {

void Cover::add(const Region& region)
{
    if (region.boxes().size() > 32 * batch_size)
        return intricate_.push_back(region);
    for (const Box& box : region.boxes())
        add(box);
}

void Cover::merge_latest()
{
    Region sum{std::span<const Box>{latest_.data(), latest_.size()}};
    latest_.clear();
    for (std::size_t count = ++batches_; count % 2 == 0; count /= 2) {
        sum |= merged_.back();
        merged_.pop_back();
    }
    merged_.push_back(std::move(sum));
}

void Cover::take_merged_out_of(Region& region) const
{
    for (auto each = merged_.rbegin(); each != merged_.rend() && !region.empty(); ++each)
        region -= each->part_in(region.extents());
    for (auto each = intricate_.rbegin(); each != intricate_.rend() && !region.empty(); ++each)
        region -= each->part_in(region.extents());
}

Region Cover::whole() const
{
    Region sum{std::span<const Box>{latest_.data(), latest_.size()}};
    for (auto each = merged_.rbegin(); each != merged_.rend(); ++each)
        sum |= *each;
    for (const Region& each : intricate_)
        sum |= each;
    return sum;
}

} // namespace render
