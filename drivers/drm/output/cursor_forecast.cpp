#include "drivers/drm/output/cursor_forecast.hpp"

#include "drivers/drm/output/hardware_cursor.hpp"

#include <cmath>

namespace drivers {

void CursorForecast::set_view(HardwareCursor& cursor, const render::Box& view)
{
    const std::scoped_lock lock{mutex_};
    if (view.empty())
        views_.erase(&cursor);
    else
        views_[&cursor] = view;
}

bool CursorForecast::follow(render::Point pointer)
{
    const std::scoped_lock lock{mutex_};
    if (!is_ahead_) {
        x_ = pointer.x;
        y_ = pointer.y;
    }
    return !is_ahead_;
}

void CursorForecast::foresee(const PointerStep& step)
{
    const std::scoped_lock lock{mutex_};
    const auto pixel = [this] { return render::Point{static_cast<int>(x_), static_cast<int>(y_)}; };
    const auto view_with_pointer = [&] {
        return std::ranges::find_if(views_, [&](const auto& entry) { return entry.second.contains(pixel()); });
    };
    const auto keep_within = [this](const render::Box& box) {
        x_ = std::clamp<double>(x_, box.x1, box.x2 - 1);
        y_ = std::clamp<double>(y_, box.y1, box.y2 - 1);
    };
    const auto home = view_with_pointer();
    x_ = step.x + (step.is_absolute ? 0 : x_);
    y_ = step.y + (step.is_absolute ? 0 : y_);
    keep_within(step.limits);
    if (!step.is_absolute && home != views_.end() && view_with_pointer() == views_.end())
        keep_within(home->second);
    is_ahead_ = true;
    for (const auto& [cursor, view] : views_)
        cursor->move_ahead(pixel());
}

void CursorForecast::catch_up()
{
    const std::scoped_lock lock{mutex_};
    is_ahead_ = false;
}

} // namespace drivers
