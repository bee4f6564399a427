#include "input/device/sprite.hpp"

#include "input/device/device.hpp"

namespace input {
namespace {

using render::Box;
using render::Point;
using render::Region;

/// The part of the screen that a window would cover if it had no siblings.
Region confine_region(const dix::Window& window)
{
    Region region = window.outer_region().translated(window.origin());
    for (const dix::Window* ancestor = window.parent(); ancestor; ancestor = ancestor->parent())
        region &= ancestor->inner_region().translated(ancestor->origin());
    return region;
}

Position clamp(const Position& position, const Box& box)
{
    if (box.contains(position.pixel()))
        return position;
    return {position.screen, std::clamp<double>(position.x, box.x1, box.x2 - 1),
            std::clamp<double>(position.y, box.y1, box.y2 - 1)};
}

} // namespace

dix::Window& window_at(const Position& position)
{
    const Point pixel = position.pixel();
    dix::Window* window = &position.screen->root();
    // As on X.Org, a child counts even where its parent's border hides it.
    while (dix::Window* child = window->child_at(pixel - window->origin()))
        window = child;
    return *window;
}

Position nearest_within(const dix::Window& window, Position position)
{
    if (position.screen != &window.screen())
        position = {&window.screen()};
    const Region region = confine_region(window);
    const auto distance = [&](const Box& box) {
        const Position near = clamp(position, box);
        return std::hypot(near.x - position.x, near.y - position.y);
    };
    return region.empty() ? position : clamp(position, std::ranges::min(region.boxes(), {}, distance));
}

Position constrain(const Device& device, Position position)
{
    const Device& pointer = device.pointer();
    if (pointer.grab && pointer.grab->confine_to)
        return nearest_within(**pointer.grab->confine_to, clamp_to_screen(position));
    return clamp_to_screen(position);
}

Position clamp_to_screen(Position position)
{
    // Coordinates from clients and devices can be anything, so they are brought into range before they become ints.
    const Box screen = position.screen->root().bounds();
    position.x = std::clamp<double>(position.x, -1, screen.x2);
    position.y = std::clamp<double>(position.y, -1, screen.y2);
    return clamp(position, screen);
}

bool can_confine(const Grab& grab)
{
    if (!grab.confine_to)
        return true;
    const dix::Window* window = grab.confine_to->get();
    return window && window->is_viewable() && !confine_region(*window).empty();
}

} // namespace input
