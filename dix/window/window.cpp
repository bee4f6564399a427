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
{}

std::span<Window* const> Window::ordinary_children() const
{
    return {children().begin(),
            std::ranges::find(children() | std::views::reverse, false, &Window::stays_on_top).base()};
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

render::Surface& Window::surface() const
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
        return {surface(), origin_in_buffer(), clips.inside};
    if (clip_with_inferiors_serial_ != clip_serial()) {
        clip_with_inferiors_ = clips.visible & inner_region();
        clip_with_inferiors_serial_ = clip_serial();
    }
    return {surface(), origin_in_buffer(), clip_with_inferiors_};
}

void Window::damage(const render::Box& box, const Region& clip)
{
    if (const auto& damaged = server().signals.canvas_damaged; damaged.has_listeners())
        damaged.emit({surface(), origin_in_buffer(), clip}, box);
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
