#include "render/shape/quarter_outline.hpp"

namespace render::shape {
namespace {

/// A coordinate with the parity of `axis` that is a little beyond the ellipse, given the other coordinate.
int just_beyond(int axis, int other_axis, double other)
{
    const double reach = axis * std::sqrt(std::max(0.0, (other_axis - other) * (other_axis + other))) / other_axis;
    return axis - static_cast<int>(std::max(0.0, axis - reach - 0.5) / 2) * 2;
}

} // namespace

QuarterOutline::QuarterOutline(Size size) : walk_{size}
{
    shoulder_index_ = first_index(size.width / 2, [this](int index) {
        const Point pixel = in_column(index);
        return pixel.x != 0 && (pixel.y < 2 || !walk_.flat(pixel));
    });
    shoulder_ = shoulder_index_ == 0 ? in_column(0) : walk_.after(in_column(shoulder_index_ - 1));
    foot_index_ = shoulder_index_ + shoulder_.y / 2;
    foot_ = in_row(shoulder_.y / 2);
    count_ = foot_index_ + (size.width - foot_.x) / 2 + 1;
}

Point QuarterOutline::in_column(int index) const
{
    const int x = walk_.size().width % 2 + 2 * index;
    int y = just_beyond(walk_.size().height, walk_.size().width, x);
    while (y >= 2 && walk_.excess(x, y - 1) >= 0)
        y -= 2;
    // The outline drops by at most a pixel a step, and not at all beside a pixel on the axis.
    return {x, std::max(y, walk_.size().height - 2 * std::max(0, (x - 1) / 2))};
}

Point QuarterOutline::in_row(int rows_down) const
{
    const int y = shoulder_.y - 2 * rows_down;
    int x = just_beyond(walk_.size().width, walk_.size().height, y);
    while (x >= 2 && walk_.excess(x - 1, y) > 0)
        x -= 2;
    return {std::clamp(x, shoulder_.x, shoulder_.x + 2 * rows_down), y};
}

Point QuarterOutline::at(int index) const
{
    if (index == 0)
        return walk_.top();
    if (index < shoulder_index_)
        return in_column(index);
    if (index <= foot_index_)
        return in_row(index - shoulder_index_);
    return {foot_.x + 2 * (index - foot_index_), foot_.y};
}

} // namespace render::shape
