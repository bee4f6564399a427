#include "drivers/drm/output/hardware_cursor.hpp"

#include "render/software/convert.hpp"

#include <system_error>

#include <xf86drm.h>

namespace drivers {

void HardwareCursor::attach(const Crtc& crtc)
{
    const std::scoped_lock lock{mutex_};
    crtc_ = crtc;
    // A mode set turns the cursor off, and a sleep of the whole machine can clear its image.
    image_ = nullptr;
    wanted_.corner = sent_.corner = std::nullopt;
}

void HardwareCursor::detach()
{
    const std::scoped_lock lock{mutex_};
    wanted_.corner.reset();
    if (crtc_ && !crtc_->cursor_plane())
        place_by_legacy_calls();
    crtc_.reset();
}

bool HardwareCursor::show(const std::shared_ptr<const dix::CursorImage>& image, render::Point pointer,
                          const render::Box& view)
{
    forecast_.set_view(*this, view);
    const std::scoped_lock lock{mutex_};
    if (!crtc_)
        return false;
    view_ = view;
    if (image && image != image_ && image != refused_ && !load(*image))
        refused_ = image;
    image_ = image == refused_ ? nullptr : image;
    return place(pointer) && image_ == image;
}

void HardwareCursor::move_ahead(render::Point pointer)
{
    const std::unique_lock lock{mutex_, std::try_to_lock};
    if (!lock || !crtc_ || !place(pointer) || !crtc_->cursor_plane() || wanted_ == sent_)
        return;
    AtomicCommit commit{crtc_->card()};
    submit_locked(commit, DRM_MODE_ATOMIC_NONBLOCK);
}

bool HardwareCursor::is_stale() const
{
    const std::scoped_lock lock{mutex_};
    return crtc_ && crtc_->cursor_plane() && wanted_ != sent_ && (wanted_.corner || sent_.corner);
}

int HardwareCursor::submit_with(AtomicCommit& commit, std::uint32_t flags)
{
    const std::scoped_lock lock{mutex_};
    return submit_locked(commit, flags);
}

int HardwareCursor::submit_locked(AtomicCommit& commit, std::uint32_t flags)
{
    if (!crtc_ || !crtc_->cursor_plane() || wanted_ == sent_)
        return commit.submit(flags);
    add_to(commit);
    const int error = commit.submit(flags);
    if (error == 0)
        sent_ = wanted_;
    return error;
}

bool HardwareCursor::takes_blame()
{
    const std::scoped_lock lock{mutex_};
    if (!crtc_ || !crtc_->cursor_plane() || !wanted_.corner)
        return false;
    AtomicCommit commit{crtc_->card()};
    add_to(commit);
    if (commit.submit(DRM_MODE_ATOMIC_TEST_ONLY) == 0)
        return false;
    refused_ = image_;
    return true;
}

void HardwareCursor::add_to(AtomicCommit& commit)
{
    const KmsObject& plane = *crtc_->cursor_plane();
    if (!wanted_.corner)
        return commit.turn_off(plane);
    DumbBuffer& buffer = *buffers_[wanted_.buffer];
    commit.place(plane, crtc_->object(), buffer.framebuffer_id(),
                 render::Box::at(*wanted_.corner, buffer.buffer().size()));
    commit.set(plane, "HOTSPOT_X", image_->hotspot.x);
    commit.set(plane, "HOTSPOT_Y", image_->hotspot.y);
}

bool HardwareCursor::place(render::Point pointer)
{
    const render::Box box = image_ ? image_->pixels.bounds() + (pointer - image_->hotspot) : render::Box{};
    wanted_.corner = box.overlaps(view_) ? std::optional{box.corner() - view_.corner()} : std::nullopt;
    if (crtc_->cursor_plane() || place_by_legacy_calls())
        return true;
    wanted_.corner.reset();
    place_by_legacy_calls();
    return false;
}

bool HardwareCursor::place_by_legacy_calls()
{
    const int card = crtc_->card().descriptor();
    const std::uint32_t crtc = crtc_->object().id();
    if (!wanted_.corner) {
        if (std::exchange(sent_.corner, std::nullopt))
            drmModeSetCursor(card, crtc, 0, 0, 0);
        return true;
    }
    // It moves first, so that it never appears where it last was. Some cards refuse places over the edge.
    if (wanted_ != sent_ && drmModeMoveCursor(card, crtc, wanted_.corner->x, wanted_.corner->y) != 0)
        return false;
    DumbBuffer& buffer = *buffers_[wanted_.buffer];
    const auto [width, height] = buffer.buffer().size();
    if ((!sent_.corner || sent_.buffer != wanted_.buffer) &&
        drmModeSetCursor2(card, crtc, buffer.handle(), width, height, image_->hotspot.x, image_->hotspot.y) != 0) {
        refused_ = image_;
        return false;
    }
    sent_ = wanted_;
    return true;
}

bool HardwareCursor::load(const dix::CursorImage& image)
{
    const Card& card = crtc_->card();
    // This is the one size that every card is sure to take.
    const render::Size size{static_cast<int>(card.capability(DRM_CAP_CURSOR_WIDTH)),
                            static_cast<int>(card.capability(DRM_CAP_CURSOR_HEIGHT))};
    if (!render::Box::at({}, size).contains(image.pixels.bounds()))
        return false;
    const std::size_t next = (sent_.buffer + 1) % buffers_.size();
    auto& buffer = buffers_[next];
    try {
        if (!buffer)
            buffer.emplace(card.descriptor(), size, 32);
        if (crtc_->cursor_plane())
            buffer->framebuffer_id();
    } catch (const std::system_error&) {
        return false;
    }

    render::Buffer padded{size, 32};
    render::transfer(image.pixels, {}, padded, padded.bounds());
    // The legacy calls know of no pitch: whatever the buffer's own, rows follow each other without padding.
    render::Buffer target{size, 32, (crtc_->cursor_plane() ? buffer->buffer() : padded).stride(), buffer->memory()};
    render::transfer(padded, {}, target, target.bounds());
    wanted_.buffer = next;
    return true;
}

} // namespace drivers
