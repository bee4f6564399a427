#include "dix/drawable/pixmap.hpp"

#include "dix/server.hpp"
#include "dix/window/own_buffer.hpp"

namespace dix {

Pixmap::Pixmap(x::Id id, Window& window)
    : Drawable{type, id, window.screen(), window.depth()},
      buffer_{window.own_buffer()},
      everything_{buffer_->bounds()},
      window_{&window}
{}

void Pixmap::require_format(const Screen& screen, int depth) const
{
    if (&this->screen() != &screen || this->depth() != depth)
        throw x::BadMatch{};
}

void Pixmap::claim(Claims& claims, const render::Region& area, render::Access access)
{
    claims.keep(shared_from_this());
    claims.add(*buffer_, area, access);
    if (access == render::Access::write && window_ && window_->own_buffer() == buffer_)
        window_->claim(claims, area.translated(-window_->origin_in_buffer()), access);
}

void Pixmap::damage(const render::Box& box, const render::Region& clip)
{
    screen().server().announce_damage({*buffer_, {}, clip}, box);
    if (window_ && window_->own_buffer() == buffer_)
        show_own_buffer(*window_, clip, box, -window_->origin_in_buffer());
}

} // namespace dix
