#include "render/region/region_builder.hpp"

#include "os/memory_reserve.hpp"

#include <tuple>
#include <utility>

namespace render {

void RegionBuilder::grow()
{
    const std::size_t capacity = 2 * capacity_ + 16;
    const std::size_t size = sizeof(pixman_region32_data_t) + capacity * sizeof(Box);
    void* list = nullptr;
    // realloc moves the pages of a large block instead of copying them.
    while (!(list = std::realloc(list_.get(), size))) // NOLINT(cppcoreguidelines-no-malloc)
        os::memory_reserve::give_up();
    std::ignore = list_.release();
    list_.reset(static_cast<pixman_region32_data_t*>(list));
    capacity_ = capacity;
}

void RegionBuilder::end_band()
{
    const std::span above{boxes() + band_above_, boxes() + band_};
    const std::span band{boxes() + band_, boxes() + count_};
    const auto continues = [](const Box& upper, const Box& lower) {
        return upper.x1 == lower.x1 && upper.x2 == lower.x2 && upper.y2 == lower.y1;
    };
    if (std::ranges::equal(above, band, continues)) {
        for (Box& box : above)
            box.y2 = band.front().y2;
        count_ = band_;
    } else {
        band_above_ = std::exchange(band_, count_);
    }
}

Region RegionBuilder::finish()
{
    if (count_ == 0)
        return {};
    end_band();
    Box extents = Box::inside_out();
    for (const Box& box : std::span{boxes(), count_})
        extents.extend(box);
    Region region{extents};
    if (count_ > 1) {
        list_->size = static_cast<long>(capacity_);
        list_->numRects = static_cast<long>(count_);
        region.region_.data = list_.release();
    }
    return region;
}

} // namespace render
