#include "input/pointer/sprite.hpp"

#include "input/grab/passive_grabs.hpp"
#include "input/input.hpp"
#include "input/routing/delivery.hpp"
#include "input/routing/window_path.hpp"

namespace input {
namespace {

using render::Box;
using render::Point;
using render::Region;

/// The part of the screen that a window would cover if it had no siblings.
Region reach_of(const dix::Window& window)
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

Position nearest_within(const dix::Window& window, Position position)
{
    if (position.screen != &window.screen())
        position = {&window.screen()};
    const Region region = reach_of(window);
    const auto distance = [&](const Box& box) {
        const Position near = clamp(position, box);
        return std::hypot(near.x - position.x, near.y - position.y);
    };
    return region.empty() ? position : clamp(position, std::ranges::min(region.boxes(), {}, distance));
}

std::shared_ptr<dix::Cursor> own_cursor(const dix::Window& window, const Device& pointer)
{
    if (const auto* cursors = window.attachments.find<DeviceCursors>())
        for (const auto& [device, cursor] : cursors->entries)
            if (device == &pointer)
                return cursor;
    return window.attributes.cursor;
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

void place_sprite(Device& device, Position position, int source_id)
{
    Sprite& sprite = device.sprite();
    sprite.position = position;
    dix::Window& previous = *std::exchange(sprite.window, &window_at(position));
    if (&previous != sprite.window) {
        announce_crossing(device, previous, *sprite.window, Mode::normal, source_id);
        follow_with_grabs(device, EventType::enter, sprite.window);
    }
    show_cursor(device);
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
    return window && window->is_viewable() && !reach_of(*window).empty();
}

void confine_pointer(Device& device, const dix::Window& window)
{
    Sprite& sprite = device.sprite();
    sprite.physical = nearest_within(window, sprite.physical);
    place_sprite(device, nearest_within(window, sprite.position), device.id);
}

void announce_crossing(Device& device, dix::Window& from, dix::Window& to, Mode mode, int source_id)
{
    if (&from == &to)
        return;
    if (device.is_master())
        device.sprite().last_entered = &to;
    Event event = device.event_now(EventType::leave);
    event.mode = mode;
    if (source_id != 0)
        event.source_id = source_id;
    for (const Dialect* dialect : device.input.dialects() | std::views::reverse) {
        walk_between(&from, &to, [&](const Step& step) {
            event.type = step.entering ? EventType::enter : EventType::leave;
            event.detail = static_cast<int>(step.detail);
            if (device.hint.window == &step.window && step.detail != x::NotifyDetail::inferior)
                device.hint = {};
            deliver_notification(*dialect, event, step.window, step.child);
        });
    }
}

std::shared_ptr<dix::Cursor> cursor_of(const Device& device)
{
    const Device& pointer = device.pointer();
    const dix::Window* window = pointer.sprite().window;
    if (const auto& grab = pointer.grab) {
        if (grab->cursor)
            return grab->cursor;
        if (!grab->window->holds(*window))
            window = grab->window.get();
    }
    for (; window; window = window->parent())
        if (auto cursor = own_cursor(*window, pointer))
            return cursor;
    return nullptr;
}

void show_cursor(Device& device)
{
    Input& input = device.input;
    Device& pointer = device.pointer();
    if (!pointer.is_master())
        return;
    const auto cursor = input.shown_cursor.or_default(cursor_of(pointer));
    if (&pointer == &input.core_pointer())
        input.shown_cursor.update(cursor, pointer.sprite().physical);
    input.signals.cursor_chosen.emit(pointer, *cursor);
}

} // namespace input
