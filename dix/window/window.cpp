#include "dix/window/window.hpp"

#include "dix/server.hpp"
#include "dix/window/own_buffer.hpp"
#include "dix/window/tree.hpp"

namespace dix {

using render::Point;
using render::Region;

Window::Window(x::Id id, Screen& screen, Window* parent, const Geometry& geometry, const Visual& visual, int depth)
    : Drawable{type, id, screen, depth},
      visual_{visual},
      parent_{parent},
      geometry_{geometry},
      origin_{parent ? parent->origin_ + geometry.offset() : Point{}},
      buffer_owner_{parent ? &screen.root() : this}
{
    if (parent)
        parent->make_room_for_child();
}

std::span<Window* const> Window::ordinary_children() const
{
    const auto all = children();
    return {all.begin(), std::ranges::find(all.rbegin(), all.rend(), false, &Window::stays_on_top).base()};
}

Charge Window::charge(std::uint64_t bytes) const
{
    return {server().resources.owner_of(id())->account, bytes};
}

bool Window::holds(const Window& other) const
{
    const Window* ancestor = &other;
    while (ancestor && ancestor != this)
        ancestor = ancestor->parent_;
    return ancestor != nullptr;
}

Window* Window::child_towards(Window& inferior) const
{
    Window* child = &inferior;
    while (child && child->parent_ != this)
        child = child->parent_;
    return child;
}

int Window::nesting() const
{
    int ancestors = 0;
    for (const Window* ancestor = parent_; ancestor; ancestor = ancestor->parent_)
        ++ancestors;
    return ancestors;
}

Window* Window::child_at(Point point) const
{
    return find_child(render::Box::at(point, {1, 1}), [&](const Window& child) {
        const auto within = [&](const std::optional<Region>& shape) {
            return !shape || shape->contains(point - child.geometry_.offset());
        };
        return within(child.shapes.bounding) && within(child.shapes.input);
    });
}

render::Buffer& Window::buffer() const
{
    return buffer_owner_->own_buffer_ ? *buffer_owner_->own_buffer_ : screen().display().framebuffer();
}

Point Window::origin_in_buffer() const
{
    return origin_ - buffer_owner_->origin_ - buffer_owner_->outer_bounds().corner();
}

render::Canvas Window::canvas(x::SubwindowMode mode)
{
    if (mode == x::SubwindowMode::clip_by_children)
        return {buffer(), origin_in_buffer(), clips.inside};
    if (clip_with_inferiors_serial_ != clip_serial()) {
        clip_with_inferiors_ = clips.visible & inner_region();
        clip_with_inferiors_serial_ = clip_serial();
    }
    return {buffer(), origin_in_buffer(), clip_with_inferiors_};
}

bool Window::reaches_screen() const
{
    const Window* owner = buffer_owner_;
    while (owner->own_buffer_ && owner->storage_ != Storage::detached)
        owner = owner->parent_->buffer_owner_;
    return !owner->own_buffer_;
}

void Window::claim(Claims& claims, const Region& area, render::Access access)
{
    if (area.empty())
        return;
    claims.keep(shared_from_this());
    claims.keep(buffer_owner_->own_buffer_);
    claims.add(buffer(), area.translated(origin_in_buffer()), access);
    for (const Window* window = this; window; window = window->parent_)
        claims.add_object(window, render::Access::read);
    if (access == render::Access::read)
        return;
    // What is drawn in a window's own buffer is copied on to its parent's.
    const render::Box on_root = area.extents() + origin_;
    for (const Window* owner = buffer_owner_; owner->own_buffer_ && owner->storage_ != Storage::detached;
         owner = owner->parent_->buffer_owner_) {
        const Window& parent = *owner->parent_;
        claims.add(parent.buffer(), on_root + (parent.origin_in_buffer() - parent.origin_), access);
    }
}

void Window::damage(const render::Box& box, const Region& clip)
{
    if (Server& core = server(); core.signals.canvas_damaged.has_listeners() || !core.dispatcher.holds.is_empty())
        core.announce_damage({buffer(), origin_in_buffer(), clip}, box, this);
    if (buffer_owner_->own_buffer_)
        show_own_buffer(*buffer_owner_, clip, box, origin_ - buffer_owner_->origin_);
    else if (Display& display = screen().display(); display.wants_damage())
        display.damage(box + origin_);
}

void Window::retire()
{
    dismantle(*this);
}

} // namespace dix
