#include "render/shape/thin_dashes.hpp"

namespace render::shape {

ThinDashes::ThinDashes(const Pen& pen) : pattern_{pen}, has_odd_{pen.style == LineStyle::double_dash}
{
    if (pen.style == LineStyle::solid)
        return;
    table_length_ = static_cast<int>(places_[0].size()) / pattern_.period() * pattern_.period();

    std::array<int, 2> counts{};
    auto dash = pattern_.at(0);
    for (int place = 0; place < table_length_; ++place) {
        if (place == dash.end)
            dash = pattern_.after(dash);
        even_before_[place] = counts[0];
        places_[dash.odd()][counts[dash.odd()]++] = place;
    }
    even_before_[table_length_] = counts[0];
}

} // namespace render::shape
