#include "src/remote/screen/move_finder.hpp"

namespace remote {

std::optional<Move> MoveFinder::find(const dix::Window& root)
{
    const auto id_of = [](const auto& entry) { return entry.first; };
    const auto before = std::exchange(corners_, {});
    std::optional<Move> largest;
    for (const dix::Window* window : root.children()) {
        if (!window->takes_up_pixels())
            continue;
        const render::Box box = window->geometry().outer_box();
        corners_.emplace_back(window->id(), box.corner());
        const auto known = std::ranges::lower_bound(before, window->id(), {}, id_of);
        if (known != before.end() && known->first == window->id() && known->second != box.corner() &&
            (!largest || box.area() > largest->box.area()))
            largest = Move{box, box.corner() - known->second};
    }
    std::ranges::sort(corners_, {}, id_of);
    return largest;
}

} // namespace remote
