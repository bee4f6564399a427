#include "dix/window/configure.hpp"

#include "dix/server.hpp"
#include "dix/window/tree.hpp"
#include "dix/window/tree_update.hpp"

namespace dix {
namespace {

using render::Point;
using render::Region;

enum class Side { below, above };

/// The box around what the window's ancestors leave of it, in its parent's coordinates.
render::Box extents_within_ancestors(const Window& window)
{
    Region region = window.outer_region().translated(window.geometry().offset());
    const Window& parent = *window.parent();
    for (const Window* inner = &window; inner->parent() && !inner->has_own_buffer(); inner = inner->parent())
        region &= inner->parent()->inner_region().translated(inner->parent()->origin() - parent.origin());
    return region.extents();
}

/// Whether a mapped window, given this geometry, has pixels in common with a mapped sibling on one side of it.
/// X.Org compares only boxes when one sibling is named, and takes of that sibling only what its ancestors leave.
bool overlaps_sibling(const Window& window, const Geometry& geometry, Side side, const Window* only = nullptr)
{
    const auto overlaps = [&](const Window& sibling) {
        if (&sibling == &window || sibling.stays_on_top || (only && &sibling != only) ||
            (sibling.stack_note.rank > window.stack_note.rank) != (side == Side::above))
            return false;
        if (only)
            return !(geometry.outer_box() & extents_within_ancestors(sibling)).empty();
        Region region{geometry.outer_box() & sibling.geometry().outer_box()};
        // As on X.Org, the shape counts where the window is, and not where it is going.
        if (window.shapes.bounding)
            region &= window.shapes.bounding->translated(window.geometry().offset());
        if (sibling.shapes.bounding)
            region &= sibling.shapes.bounding->translated(sibling.geometry().offset());
        return !region.empty();
    };
    return window.is_mapped() && window.parent()->find_child(geometry.outer_box(), overlaps);
}

/// The index that a window, now at `index`, should have in its stack.
std::size_t place_for(const Window& window, std::size_t index, const Restacking& restacking)
{
    const Geometry& geometry = restacking.geometry;
    const std::size_t top = window.parent()->ordinary_children().size() - 1;
    const Window* sibling = restacking.sibling;
    const auto is_occluded = [&] { return overlaps_sibling(window, geometry, Side::above, sibling); };
    const auto occludes = [&] { return overlaps_sibling(window, geometry, Side::below, sibling); };
    const auto just_below_sibling = [&] { return sibling->index() - (sibling->index() > index ? 1 : 0); };
    switch (restacking.mode) {
    case x::StackMode::above: return sibling ? std::min(just_below_sibling() + 1, top) : top;
    case x::StackMode::below: return sibling ? std::min(just_below_sibling(), top) : 0;
    case x::StackMode::top_if: return is_occluded() ? top : index;
    case x::StackMode::bottom_if: return occludes() ? 0 : index;
    case x::StackMode::opposite: return is_occluded() ? top : occludes() ? 0 : index;
    }
    return index;
}

/// How far something with this gravity moves within a window whose geometry changes.
Point gravity_shift(x::Gravity gravity, const Geometry& before, const Geometry& after)
{
    if (gravity == x::Gravity::static_)
        return before.offset() - after.offset();
    // The nine compass points are numbered row by row, from 1.
    const int point = std::max(static_cast<int>(gravity) - 1, 0);
    return {(after.size.width - before.size.width) * (point % 3) / 2,
            (after.size.height - before.size.height) * (point / 3) / 2};
}

void resize(TreeUpdate& update, Window& window, const Geometry& geometry)
{
    const Geometry before = window.geometry();
    const x::Gravity bit_gravity = window.attributes.bit_gravity;
    const auto content_shift = bit_gravity == x::Gravity::bit_forget
                                   ? std::nullopt
                                   : std::optional{gravity_shift(bit_gravity, before, geometry)};
    update.resize(window, geometry, content_shift);
    window.server().signals.window_resized.emit(window, content_shift);

    // X.Org applies the gravity Unmap only within a window that shows pixels.
    const bool shows_pixels = window.takes_up_pixels();
    for (Window* child : window.children() | std::views::reverse) {
        if (shows_pixels && child->attributes.win_gravity == x::Gravity::win_unmap && child->is_mapped()) {
            notify_structure(*child, x::UnmapNotifyEvent{.from_configure = true});
            update.unmap(*child);
        }
    }
    for (Window* child : window.children() | std::views::reverse) {
        if (const Point shift = gravity_shift(child->attributes.win_gravity, before, geometry); shift != Point{}) {
            const Point moved = child->geometry().position + shift;
            const Point position{static_cast<std::int16_t>(moved.x), static_cast<std::int16_t>(moved.y)};
            notify_structure(*child, x::GravityNotifyEvent{.x = position.x, .y = position.y});
            update.move_grandchild(*child, position);
        }
    }
}

} // namespace

void configure_window(Window& window, const Geometry& geometry, std::optional<Restacking> restacking)
{
    Window& parent = *window.parent();
    const std::size_t index = window.index();
    const std::size_t new_index = restacking && !window.stays_on_top ? place_for(window, index, *restacking) : index;
    if (geometry == window.geometry() && new_index == index)
        return;

    if (const auto* configuring = window.attachments.find<Configuring>())
        configuring->emit(geometry);
    TreeUpdate update{parent};
    if (new_index != index)
        update.restack(window, new_index);
    notify_structure(window, x::ConfigureNotifyEvent{
                                 .above_sibling = new_index > 0 ? parent.children()[new_index - 1]->id() : x::none,
                                 .x = geometry.position.x,
                                 .y = geometry.position.y,
                                 .width = geometry.size.width,
                                 .height = geometry.size.height,
                                 .border_width = geometry.border_width,
                                 .override_redirect = window.attributes.override_redirect,
                             });
    const bool moves = geometry.position != window.geometry().position && geometry.size == window.size();
    if (geometry.size != window.size())
        resize(update, window, geometry);
    else if (geometry.border_width != window.geometry().border_width)
        update.resize(window, geometry, Point{});
    else if (moves)
        update.move(window, geometry.position);
    update.finish();
    // On X.Org a redirected window is damaged when it only moves, so a compositor need not repaint on ConfigureNotify.
    if (moves && window.has_own_buffer())
        window.server().announce_damage({window.buffer(), window.origin_in_buffer(), window.clips.visible},
                                        window.outer_bounds(), &window);
}

void circulate_children(Window& window, x::Circulate direction, const Client* requester)
{
    const auto stack = window.ordinary_children();
    const bool raising = direction == x::Circulate::raise_lowest;
    for (std::size_t step = 0; step < stack.size(); ++step) {
        const std::size_t index = raising ? step : stack.size() - 1 - step;
        Window& child = *stack[index];
        if (!child.is_mapped() || !overlaps_sibling(child, child.geometry(), raising ? Side::above : Side::below))
            continue;

        const x::Place place = raising ? x::Place::on_top : x::Place::on_bottom;
        if (Client* redirector = window.selections.anyone(x::event_mask::substructure_redirect, requester))
            return redirector->send(x::CirculateRequestEvent{window.id(), child.id(), place});
        notify_structure(child, x::CirculateNotifyEvent{.place = place});
        TreeUpdate update{window};
        update.restack(child, raising ? stack.size() - 1 : 0);
        return update.finish();
    }
}

} // namespace dix
