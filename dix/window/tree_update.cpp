#include "dix/window/tree_update.hpp"

#include "dix/server.hpp"
#include "dix/window/exposure.hpp"
#include "dix/window/own_buffer.hpp"
#include "dix/window/pixel_moves.hpp"
#include "os/out_of_memory.hpp"
#include "render/region/cover.hpp"

namespace dix {

using namespace render;

/// Clips and exposes a whole screen anew, after an update was abandoned or the GPU lost pixels. It is made beforehand,
/// while there is memory.
class TreeUpdate::Recovery {
public:
    void attach_to(Window& root)
    {
        root_ = &root;
        timer_.emplace(root.server().loop, [this] { run(); });
        gpu_resets_ = root.screen().renderer().was_reset.subscribe([this] { schedule(); });
    }

    void schedule()
    {
        constexpr std::chrono::milliseconds delay{100};
        if (!timer_->running())
            timer_->start(delay);
    }

private:
    void run()
    {
        schedule();
        if (!root_->server().dispatcher.holds.is_empty())
            return;
        for (Window* child : root_->children())
            settle(*child);
        root_->visit([](Window& window) { window.stale_ = window.viewable_; });
        resize_root(*root_, root_->size());
        timer_->stop();
    }

    Window* root_ = nullptr;
    std::optional<os::Timer> timer_;
    os::Subscription gpu_resets_;
};

void TreeUpdate::abandon()
{
    parent_.screen().root().attachments.get<Recovery>().schedule();
    // The pointer must not be left in a window that is about to go.
    os::unless_out_of_memory([&] { parent_.server().signals.tree_changed.emit(); });
}

void TreeUpdate::resize_root(Window& root, Size size)
{
    // As on X.Org, every window is hidden and then exposed whole. Compositors need the frames that this causes: Mesa's
    // software renderer draws the first one after a resize at the old size.
    const Box area = root.bounds().bounding_box(Box::at({}, size));
    root.geometry_.size = size;
    for (const Box& shown : {Box{}, root.bounds()}) {
        TreeUpdate update{root};
        update.disturbance_.vacated = area;
        update.changed_ = true;
        root.clips.shown = root.clips.visible = shown;
        update.finish();
    }
    root.visit([&](Window& window) {
        if (window.takes_up_pixels() && window.buffer_owner_ != &root)
            expose(window, window.clips.inside);
    });
}

void TreeUpdate::start(Window& root)
{
    root.attachments.get<Recovery>().attach_to(root);
    root.mapped_ = root.viewable_ = root.stale_ = true;
    TreeUpdate update{root};
    update.reclip(root, root.bounds());
    const Filling& background = root.attributes.background;
    if (!root.server().settings.screens_are_black || background.kind != Filling::Kind::pixel || background.pixel != 0)
        paint_background(root, root.bounds());
}

void TreeUpdate::link(Window& child, Point position)
{
    child.parent_ = &parent_;
    child.geometry_.position = position;
    parent_.children_.insert(child,
                             child.stays_on_top ? parent_.children().size() : parent_.ordinary_children().size());
    settle(child);
}

void TreeUpdate::unlink(Window& child)
{
    parent_.children_.remove(child);
}

/// Notes that a child may now show where it is.
void TreeUpdate::enter(Window& child)
{
    // A child that is restacked and then moved has entered only its last place.
    if (only_entrant_ == &child)
        disturbance_.entered = {};
    only_entrant_ = disturbance_.entered.empty() ? &child : nullptr;
    disturbance_.entered = disturbance_.entered.bounding_box(child.geometry_.outer_box());
}

/// Notes that a child may no longer cover what it does.
void TreeUpdate::vacate(const Window& child)
{
    if (child.storage_ != Storage::detached && !child.clips.shown.empty())
        disturb(child);
}

void TreeUpdate::disturb(const Window& child)
{
    disturbance_.vacated = disturbance_.vacated.bounding_box(child.geometry_.outer_box());
}

void TreeUpdate::set_geometry(Window& window, const Geometry& geometry)
{
    window.geometry_ = geometry;
    window.parent_->children_.refile(window);
}

void TreeUpdate::set_mapped(Window& window, bool mapped)
{
    window.mapped_ = mapped;
    window.parent_->children_.refile(window);
}

void TreeUpdate::map(Window& child)
{
    set_mapped(child, true);
    if (!parent_.viewable_)
        return;
    changed_ = true;
    settle(child);
    enter(child);
}

void TreeUpdate::unmap(Window& window)
{
    set_mapped(window, false);
    if (!window.viewable_)
        return;
    if (window.parent_ == &parent_)
        vacate(window);
    hide(window);
    changed_ = true;
    window.server().signals.window_hidden.emit(window);
}

void TreeUpdate::restack(Window& child, std::size_t index)
{
    const bool sinks = index < child.index();
    unlink(child);
    parent_.children_.insert(child, index);
    if (child.viewable_) {
        if (sinks)
            vacate(child);
        enter(child);
        changed_ = true;
    }
}

void TreeUpdate::move(Window& child, Point position)
{
    if (child.viewable_) {
        changed_ = true;
        receiver_ = &parent_;
        preserve_whole(child);
        vacate(child);
    }
    set_geometry(child, {position, child.size(), child.geometry_.border_width});
    settle(child);
    realign_borders(child);
    if (child.viewable_)
        enter(child);
}

void TreeUpdate::resize(Window& child, const Geometry& geometry, std::optional<Point> content_shift)
{
    changed_ |= child.viewable_;
    if (child.viewable_)
        disturb(child);
    if (child.takes_up_pixels()) {
        receiver_ = &child;
        child.clips.inside = content_shift ? child.clips.inside.translated(*content_shift) : Region{};
        if (content_shift)
            preserved_.push_back({&child, false, child.clips.inside, child.origin_in_buffer() - *content_shift});
        for (Window* grandchild : child.children())
            preserve_whole(*grandchild);
    }
    set_geometry(child, geometry);
    old_buffer_ = std::move(child.own_buffer_);
    realign_borders(child);
    refresh(child);
}

void TreeUpdate::move_grandchild(Window& grandchild, Point position)
{
    set_geometry(grandchild, {position, grandchild.size(), grandchild.geometry_.border_width});
    settle(grandchild);
    realign_borders(grandchild);
}

void TreeUpdate::refresh(Window& child)
{
    changed_ |= child.viewable_;
    settle(child);
    if (child.viewable_) {
        child.stale_ = true;
        disturb(child);
    }
}

void TreeUpdate::set_storage(Window& child, Storage storage)
{
    changed_ |= child.viewable_;
    const bool was_detached = std::exchange(child.storage_, storage) == Storage::detached;
    if (was_detached && child.own_buffer_ && !needs_own_buffer(child)) {
        receiver_ = &child;
        preserved_.push_back({&child, true, child.clips.visible, child.origin_in_buffer()});
        old_buffer_ = child.own_buffer_;
    }
    refresh(child);
}

void TreeUpdate::preserve_whole(Window& window)
{
    const Point origin = window.parent_->origin_in_buffer() + window.geometry_.offset();
    if (!window.clips.shown.empty() && window.storage_ != Storage::detached)
        preserved_.push_back({&window, true, window.clips.shown, origin});
}

/// Brings what a window and its inferiors derive from their ancestors up to date.
void TreeUpdate::settle(Window& window)
{
    const Window& parent = *window.parent_;
    window.origin_ = parent.origin_ + window.geometry_.offset();
    if (!window.viewable_ && window.mapped_ && parent.viewable_)
        window.viewable_ = window.stale_ = true;
    if (!needs_own_buffer(window))
        window.own_buffer_.reset();
    else if (!window.own_buffer_)
        window.own_buffer_ = make_own_buffer(window);
    // A hidden window must not remember a buffer that may go away.
    window.buffer_owner_ = window.own_buffer_ ? &window
                           : window.viewable_ ? parent.buffer_owner_
                                              : &window.screen().root();
    for (Window* child : window.children())
        settle(*child);
}

/// A window that shares its parent's background has moved against the tile that its border lines up with.
void TreeUpdate::realign_borders(Window& window)
{
    if (!window.viewable_ || window.attributes.background.kind != Filling::Kind::parent_relative)
        return;
    window.stale_ = true;
    for (Window* child : window.children())
        realign_borders(*child);
}

void TreeUpdate::hide(Window& window)
{
    window.viewable_ = false;
    window.clips = {};
    window.own_buffer_.reset();
    window.buffer_owner_ = &window.screen().root();
    window.note_new_clip();
    for (Window* child : window.children())
        if (child->viewable_)
            hide(*child);
}

void TreeUpdate::finish()
{
    if (!changed_)
        return;
    const bool is_clipped = only_entrant_ && disturbance_.vacated.empty() && take_share(*only_entrant_);
    if (!is_clipped && !parent_.is_input_only() && !disturbance_.empty()) {
        repairs_.push_back({&parent_});
        Region exposed = reclip_children(parent_, disturbance_);
        repairs_.front().exposed = std::move(exposed);
    }
    copy_preserved();
    for (const Repair& repair : repairs_) {
        paint_border(*repair.window, repair.uncovered);
        expose(*repair.window, repair.exposed);
    }
    for (const Repair& repair : repairs_ | std::views::reverse)
        if (repair.window->own_buffer_)
            uncover_own_buffer(*repair.window, repair.newly_shown);
    changed_ = false;
    parent_.server().signals.tree_changed.emit();
}

void TreeUpdate::copy_preserved()
{
    if (preserved_.empty())
        return;
    // Pieces that move the same way are copied together.
    std::map<std::pair<int, int>, Region> moves;
    // Uniting very many pieces one by one would take the square of their number.
    constexpr std::size_t many_boxes = 128;
    std::map<std::pair<int, int>, Cover> later_pieces;
    Box sources;
    for (const PreservedRegion& preserved : preserved_) {
        const Window& window = *preserved.window;
        const Point origin = preserved.is_whole ? window.parent_->origin_in_buffer() + window.geometry_.offset()
                                                : window.origin_in_buffer();
        const Region kept = preserved.region & (preserved.is_whole ? window.clips.shown : window.clips.inside);
        const Point shift = origin - preserved.old_origin;
        sources = sources.bounding_box(kept.extents() + preserved.old_origin);
        if (kept.empty())
            continue;
        if (Region& move = moves[{shift.x, shift.y}]; move.boxes().size() < many_boxes)
            move |= kept.translated(origin);
        else
            later_pieces[{shift.x, shift.y}].add(kept.translated(origin));
    }
    for (const auto& [shift, pieces] : later_pieces)
        moves[shift] |= pieces.whole();

    Buffer& target = receiver_->buffer();
    const bool was_on_parent = !old_buffer_ && receiver_->own_buffer_ && receiver_ != &parent_;
    const Buffer* source = old_buffer_ ? old_buffer_.get() : was_on_parent ? &parent_.buffer() : &target;
    if (source == &target)
        moves.erase({0, 0});

    // Pieces that move different ways could land on each other's sources.
    Renderer& renderer = parent_.screen().renderer();
    Point source_corner;
    std::optional<Buffer> snapshot;
    if (moves.size() > 1) {
        const Region all{sources};
        renderer.copy_all(
            {snapshot.emplace(renderer.allocate(sources.size(), source->depth())), -sources.corner(), all}, *source,
            {});
        source = &*snapshot;
        source_corner = sources.corner();
    }
    for (const auto& [shift, region] : moves) {
        renderer.copy_all({target, {}, region}, *source, source_corner + Point{shift.first, shift.second});
        if (const auto* listeners = source == &target ? PixelMoves::wanted_for(parent_.screen(), target) : nullptr)
            listeners->moved.emit(region, {shift.first, shift.second});
        const Region landed = region.translated(-receiver_->origin_in_buffer());
        receiver_->damage(landed.extents(), landed);
    }
}

} // namespace dix
