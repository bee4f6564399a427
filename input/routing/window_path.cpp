#include "input/routing/window_path.hpp"

namespace input {

std::vector<dix::Window*> path_upwards(dix::Window* window, const dix::Window* ancestor)
{
    std::vector<dix::Window*> windows;
    for (; window && window != ancestor; window = window->parent())
        windows.push_back(window);
    return windows;
}

void walk_between(dix::Window* from, dix::Window* to, const std::function<void(const Step&)>& visit)
{
    using enum x::NotifyDetail;
    if (from == to)
        return;
    auto left = path_upwards(from);
    auto entered = path_upwards(to);
    while (!left.empty() && !entered.empty() && left.back() == entered.back()) {
        left.pop_back();
        entered.pop_back();
    }

    const bool down = from && left.empty();
    const bool up = to && entered.empty();
    const auto step_at = [&](const std::vector<dix::Window*>& windows, std::size_t index, bool entering) {
        if (index == 0)
            visit({*windows[0], entering, up || down ? ancestor : nonlinear, nullptr});
        else
            visit({*windows[index], entering, up || down ? virtual_ : nonlinear_virtual, windows[index - 1]});
    };
    if (down)
        visit({*from, false, inferior, nullptr});
    for (std::size_t index = 0; index < left.size(); ++index)
        step_at(left, index, false);
    for (std::size_t index = entered.size(); index-- > 0;)
        step_at(entered, index, true);
    if (up)
        visit({*to, true, inferior, nullptr});
}

} // namespace input
