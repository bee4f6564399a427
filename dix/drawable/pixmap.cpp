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

std::uint64_t Pixmap::footprint() const
{
    // A window's buffer is paid for by its owner.
    if (window_)
        return 0;
    // A dma-buf stays alive whole, however little of it the pixmap uses.
    std::uint64_t bytes = buffer_->byte_count();
    if (const render::DmaBuf* dmabuf = buffer_->dmabuf())
        for (const render::DmaBuf::Plane& plane : dmabuf->planes)
            bytes = std::max<std::uint64_t>(bytes, plane.file_size());
    return bytes;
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
    const Window* owner = window_ && window_->own_buffer() == buffer_ ? window_.get() : nullptr;
    screen().server().announce_damage({*buffer_, {}, clip}, box, owner);
    if (owner)
        show_own_buffer(*window_, clip, box, -window_->origin_in_buffer());
}

} // namespace dix
