#include "render/software/shape/dashes.hpp"

namespace render::shape {

DashPattern::DashPattern(const Pen& pen) : lengths_{pen.dashes}, offset_{pen.dash_offset}
{
    if (pen.style == LineStyle::solid)
        return;
    ends_.reserve(lengths_.size());
    int end = 0;
    for (const int length : lengths_)
        ends_.push_back(end += length);
}

DashPattern::Dash DashPattern::at(Wide distance) const
{

    const Wide period_begin = floor_div(distance + offset_, period()) * period() - offset_;
    const std::size_t index = std::ranges::upper_bound(ends_, distance - period_begin) - ends_.begin();
    const Wide end = period_begin + ends_[index];
    return {end - lengths_[index], end, index};
}

} // namespace render::shape
