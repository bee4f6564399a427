#include "dix/draw/pixmap.hpp"

#include "dix/server.hpp"
#include "dix/window/own_buffer.hpp"

namespace dix {

Pixmap::Pixmap(x::Id id, Window& window)
    : Drawable{type, id, window.screen(), window.depth()},
      surface_{window.own_buffer()},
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
    if (window_ && window_->own_buffer() == surface_)
        show_own_buffer(*window_, clip, box, -window_->origin_in_buffer());
}

} // namespace dix
