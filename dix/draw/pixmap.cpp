#include "dix/draw/pixmap.hpp"

#include "dix/server.hpp"
#include "dix/window/own_surface.hpp"

namespace dix {

Pixmap::Pixmap(x::Id id, Window& window)
    : Drawable{type, id, window.screen(), window.depth()},
      surface_{window.own_surface()},
      everything_{surface_->bounds()},
      window_{&window}
{}

void Pixmap::require_format(const Screen& screen, int depth) const
{
    if (&this->screen() != &screen || this->depth() != depth)
        throw x::BadMatch{};
}

void Pixmap::damage(const render::Box& box, const render::Region& clip)
{
    screen().server().signals.canvas_damaged.emit({*surface_, {}, clip}, box);
    if (window_ && window_->own_surface() == surface_)
        show_own_surface(*window_, clip, box, -window_->origin_on_surface());
}

} // namespace dix
