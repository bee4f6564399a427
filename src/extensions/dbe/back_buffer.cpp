#include "src/extensions/dbe/back_buffer.hpp"

#include "dix/server.hpp"
#include "dix/window/exposure.hpp"

namespace extensions::dbe {
namespace {

using namespace render;
using x::dbe::SwapAction;

/// An attachment of a window.
struct DoubleBuffering {
    std::weak_ptr<BackBuffer> buffer;
};

Buffer buffer_for(const dix::Window& window)
{
    if (std::max(window.size().width, window.size().height) > dix::Pixmap::longest_side)
        throw std::bad_alloc{};
    return window.screen().renderer().allocate(window.size(), window.depth());
}

} // namespace

BackBuffer::BackBuffer(dix::Window& window)
    : server_{window.server()},
      window_{&window},
      buffer_{buffer_for(window)},
      charge_{window.charge(buffer_.byte_count())},
      everything_{buffer_.bounds()}
{
    clear(everything_);
}

std::shared_ptr<BackBuffer> BackBuffer::of(const dix::Window& window)
{
    const auto* buffering = window.attachments.find<DoubleBuffering>();
    auto buffer = buffering ? buffering->buffer.lock() : nullptr;
    return buffer && !buffer->names_.empty() ? buffer : nullptr;
}

void BackBuffer::claim_swap(dix::Claims& claims) const
{
    claims.add(buffer_, everything_, render::Access::write);
    window_->claim(claims, window_->clips.inside, render::Access::write);
}

void BackBuffer::swap(SwapAction action)
{
    const Canvas front = window_->canvas(x::SubwindowMode::clip_by_children);
    const Region area = front.clip & everything_;
    const Box box = area.extents();
    Renderer& renderer = window_->screen().renderer();
    std::optional<Buffer> old_front;
    if (action == SwapAction::untouched && !area.empty())
        renderer.copy_all({old_front.emplace(box.size(), buffer_.depth()), -box.corner(), area}, front.buffer,
                          -front.origin);
    if (!area.empty()) {
        renderer.copy_all({front.buffer, front.origin, area}, buffer_, {});
        window_->damage(box, area);
    }
    if (old_front) {
        renderer.copy_all({buffer_, {}, area}, *old_front, box.corner());
        announce(area);
    } else if (action == SwapAction::background) {
        clear(everything_);
    }
}

void BackBuffer::clear(const Region& region)
{
    const Region area = region & everything_;
    if (paint_background_on({buffer_, {}, area}, *window_))
        announce(area);
}

void BackBuffer::follow_resize(std::optional<Point> content_shift)
{
    std::optional<Buffer> old;
    try {
        Buffer resized = buffer_for(*window_);
        charge_ = window_->charge(resized.byte_count());
        old = std::exchange(buffer_, std::move(resized));
    } catch (const std::exception&) {
        // The window's change must go through, so it stops being double-buffered.
        return free_names();
    }
    everything_ = buffer_.bounds();
    for (const auto& drawable : drawables_)
        if (drawable)
            drawable->note_new_clip();
    Region kept;
    if (content_shift) {
        kept = everything_ & (old->bounds() + *content_shift);
        window_->screen().renderer().copy_all({buffer_, {}, kept}, *old, *content_shift);
        announce(kept);
    }
    clear(everything_ - kept);
}

void BackBuffer::free_names()
{
    for (const x::Id id : std::exchange(names_, {}))
        server_.resources.free(id);
}

void BackBuffer::announce(const Region& drawn)
{
    server_.announce_damage({buffer_, {}, drawn}, drawn.extents());
}

BufferName::BufferName(x::Id id, dix::Window& window)
    : Drawable{type, id, window.screen(), window.depth()}, buffer_{BackBuffer::of(window)}
{
    if (!buffer_)
        window.attachments.get<DoubleBuffering>().buffer = buffer_ = std::make_shared<BackBuffer>(window);
    std::erase(buffer_->drawables_, nullptr);
    buffer_->drawables_.emplace_back(this);
    buffer_->names_.insert(id);
}

void BufferName::claim(dix::Claims& claims, const Region& area, render::Access access)
{
    claims.keep(shared_from_this());
    claims.add(buffer_->buffer_, area, access);
    // Whatever exposes or resizes the window changes its back buffer too.
    if (window() && !buffer_->names_.empty())
        window()->claim(claims, window()->bounds(), render::Access::read);
}

void BufferName::damage(const Box& box, const Region& clip)
{
    screen().server().announce_damage({buffer_->buffer_, {}, clip}, box);
}

} // namespace extensions::dbe
