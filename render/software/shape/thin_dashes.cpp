#include "render/software/shape/thin_dashes.hpp"

namespace render::shape {

ThinDashes::ThinDashes(const Pen& pen) : pattern_{pen}, has_odd_{pen.style == LineStyle::double_dash}
{
    if (pen.style == LineStyle::solid || pen.width > 0)
        return;
    table_length_ = static_cast<int>(is_odd_.size()) / pattern_.period() * pattern_.period();

    int count = 0;
    auto dash = pattern_.at(0);
    for (int place = 0; place < table_length_; ++place) {
        if (place == dash.end)
            dash = pattern_.after(dash);
        even_before_[place] = count;
        is_odd_[place] = dash.odd();
        if (!dash.odd())
            even_places_[count++] = place;
    }
    even_before_[table_length_] = count;
}

} // namespace render::shape
