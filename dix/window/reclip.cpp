/// This is the part of TreeUpdate that works out what can be seen of each window.
#include "dix/window/tree_update.hpp"
#include "render/region/cover.hpp"

namespace dix {
namespace {

using namespace render;

/// Larger than any window in its own coordinates.
constexpr Box everywhere{-(1 << 20), -(1 << 20), 1 << 20, 1 << 20};

x::Visibility visibility_of(const Window& window)
{
    // Someone wants all the contents of a window that was given its own storage, so its client must go on drawing.
    const Region& seen = window.storage() == Storage::as_needed ? window.clips.shown : window.clips.visible;
    if (seen.empty())
        return x::Visibility::fully_obscured;
    if (seen.contains(window.outer_bounds()))
        return x::Visibility::unobscured;
    // Otherwise X.Org counts a box of the shape that lies wholly outside the window as obscured.
    const auto is_outside = [&](const Box& box) { return !box.overlaps(window.outer_bounds()); };
    const bool overhangs = window.shapes.bounding && std::ranges::any_of(window.shapes.bounding->boxes(), is_outside);
    return seen == window.outer_region() && !overhangs ? x::Visibility::unobscured : x::Visibility::partially_obscured;
}

/// A window's clips are as intricate as what lies around and above it, and nesting multiplies that.
bool pay_for_clips(Window& window, std::size_t boxes)
{
    constexpr std::size_t harmless = 256;
    constexpr std::size_t regions = 3;
    try {
        window.clips.charge = boxes <= harmless ? Charge{} : window.charge(regions * boxes * sizeof(Box));
        return true;
    } catch (const x::BadAlloc&) {
        return false;
    }
}

/// Returns what a viewable child would show of `room`, if nothing lay over it. Both are in the parent's coordinates.
Region place_in(const Region& room, const Window& child)
{
    const Geometry& geometry = child.geometry();
    return room & (child.shapes.bounding ? child.outer_region().translated(geometry.offset()) : geometry.outer_box());
}

} // namespace

Region TreeUpdate::Disturbance::area() const
{
    return vacated.overlaps(entered) ? vacated.bounding_box(entered) : Region{entered} | vacated;
}

/// Visits, from the top down, the children whose clips the disturbance can change.
void TreeUpdate::for_each_disturbed(Window& window, const Disturbance& disturbance, const auto& visit)
{
    const auto& [entered, vacated] = disturbance;
    const Box surface = vacated.overlaps(entered) ? vacated.bounding_box(entered) : entered;
    const auto near = window.children_.near(vacated, surface);
    for (Window* child : (near ? std::span{*near} : window.children()) | std::views::reverse) {
        const Box box = child->geometry_.outer_box();
        if (child->takes_up_pixels() &&
            (box.overlaps(vacated) || (box.overlaps(surface) && !child->stack_note.is_buried)))
            visit(*child);
    }
}

void TreeUpdate::reclip_child(Window& child, Region shown)
{
    if (child.stack_note.is_buried != shown.empty())
        child.parent_->children_.refile(child, shown.empty());
    reclip(child, std::move(shown));
}

/// Clips a child that has left nothing uncovered: the siblings above it keep what they show, and those below can only
/// lose. Returns false, with no clip changed, if some window cannot pay for its new one.
bool TreeUpdate::take_share(Window& child)
{
    if (!child.takes_up_pixels())
        return true;
    Region share = place_in(parent_.clips.visible & (parent_.inner_region() & disturbance_.entered), child);
    const bool covers = child.storage_ != Storage::detached;
    Cover above;
    boost::container::small_vector<std::pair<Window*, Region>, 16> new_clips;
    for_each_disturbed(parent_, disturbance_, [&](Window& other) {
        const Point offset = other.geometry_.offset();
        const Region& shown = other.clips.shown;
        if (&other == &child) {
            above.take_out_of(share);
            new_clips.emplace_back(&child, share.translated(-offset));
        } else if (new_clips.empty()) {
            if (other.storage_ != Storage::detached)
                above.add(shown.part_in(disturbance_.entered - offset).translated(offset));
        } else if (covers && !share.empty() && shown.overlaps(share.extents() - offset)) {
            new_clips.emplace_back(&other, shown - share.translated(-offset));
        }
    });
    for (const auto& [window, shown] : new_clips)
        if (!pay_for_clips(*window, shown.boxes().size()))
            return false;

    for (auto& [window, shown] : new_clips)
        reclip_child(*window, std::move(shown));
    if (Region& inside = parent_.clips.inside; covers && !share.empty()) {
        parent_.note_new_clip();
        if (const Region had = inside.part_in(share.extents()); !had.empty())
            inside.replace(share.extents(), had - share);
    }
    return true;
}

void TreeUpdate::reclip(Window& window, Region shown)
{
    Clips& clips = window.clips;
    const bool stale = std::exchange(window.stale_, false);
    if (!stale && shown == clips.shown)
        return;

    Region visible = shown;
    if (window.own_buffer_)
        visible = window.outer_region() & (window.own_buffer_->bounds() + window.outer_bounds().corner());
    const std::size_t index = repairs_.size();
    repairs_.push_back({
        .window = &window,
        .uncovered = stale ? visible : visible - clips.visible,
        .newly_shown = !window.own_buffer_ ? Region{}
                       : stale             ? shown
                                           : shown - clips.shown,
    });
    const Disturbance within = stale ? Disturbance{.vacated = everywhere}
                                     : Disturbance{.entered = (clips.visible - visible).extents(),
                                                   .vacated = repairs_.back().uncovered.extents()};
    clips.awaits_showing = stale && window.own_buffer_;
    clips.shown = std::move(shown);
    clips.visible = std::move(visible);

    const x::Visibility visibility = visibility_of(window);
    if (std::exchange(clips.visibility, visibility) != visibility)
        window.selections.deliver(x::event_mask::visibility_change, x::VisibilityNotifyEvent{window.id(), visibility});

    if (!within.empty()) {
        Region exposed = reclip_children(window, within);
        repairs_[index].exposed = std::move(exposed);
    }
}

/// Shares out the window's visible inside, where it is disturbed, among its children and itself. Returns what it
/// gained.
Region TreeUpdate::reclip_children(Window& window, const Disturbance& disturbance)
{
    const Region area = disturbance.area();
    Region free = window.clips.visible & (window.inner_region() & area);
    if (!window.children().empty())
        free = share_among_children(window, disturbance, free);
    Region& inside = window.clips.inside;
    window.note_new_clip();
    if (area.contains(inside.extents())) {
        Region gained = free - inside;
        inside = std::move(free);
        return gained;
    }
    const Region had = inside & area;
    if (free == had)
        return {};
    for (const Box& box : area.boxes())
        inside.replace(box, free & box);
    return free - had;
}

/// Returns what is left of `room`.
Region TreeUpdate::share_among_children(Window& window, const Disturbance& disturbance, const Region& room)
{
    Cover covered;
    const Region area = disturbance.area();
    const Box extents = area.extents();
    bool is_all_covered = false;
    for_each_disturbed(window, disturbance, [&](Window& child) {
        if (is_all_covered && !child.stale_ && child.stack_note.is_buried)
            return;
        const Box box = child.geometry_.outer_box();
        const Point offset = child.geometry_.offset();
        Region share = place_in(room, child);
        covered.take_out_of(share);
        const bool is_whole = area.contains(box);
        // A change to the tree must go through, so a window that cannot pay leaves its share to those under it.
        if (!pay_for_clips(child, share.boxes().size() + (is_whole ? 0 : child.clips.shown.boxes().size())))
            share = {};
        const bool covers = !share.empty() && child.storage_ != Storage::detached;
        if (covers && child.shapes.bounding)
            covered.add(share);
        else if (covers)
            covered.add(box & extents);
        is_all_covered |= covers && !child.shapes.bounding && box.contains(extents);
        share.translate(-offset);
        reclip_child(child, is_whole ? std::move(share) : (child.clips.shown - area.translated(-offset)) | share);
    });
    return room - covered.whole();
}

} // namespace dix
