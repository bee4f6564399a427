#pragma once

#include "dix/dispatch/claims.hpp"
#include "dix/resource/resource.hpp"
#include "dix/screen/screen.hpp"

namespace dix {

/// Represents a window or a pixmap: a clip region on a buffer, at an offset.
class Drawable : public Resource {
public:
    static constexpr ResourceType type{x::BadDrawable::number};

    Screen& screen() const { return screen_; }
    /// Returns the depth, which is zero for an InputOnly window.
    int depth() const { return depth_; }
    virtual render::Size size() const = 0;
    render::Box bounds() const { return render::Box::at({}, size()); }

    /// Throws BadMatch for an InputOnly window.
    void require_pixels() const
    {
        if (depth_ == 0)
            throw x::BadMatch{};
    }

    /// Returns where the pixels are, and which of them can be drawn on or read.
    virtual render::Canvas canvas(x::SubwindowMode mode) = 0;
    /// Returns a number that changes whenever the canvas's clip does. No two drawables of a screen have the same.
    std::uint64_t clip_serial() const { return clip_serial_; }

    /// Claims an area, in the drawable's coordinates, and whatever else drawing there would change. The claims keep the
    /// drawable and its buffer alive.
    virtual void claim(Claims& claims, const render::Region& area, render::Access access) = 0;

    /// Reports damage. Call it after drawing, with a box around what was drawn and the clip that it was drawn through.
    virtual void damage(const render::Box& box, const render::Region& clip) = 0;
    void damage(const render::Box& box) { damage(box, canvas(x::SubwindowMode::include_inferiors).clip); }

protected:
    Drawable(const ResourceType& kind, x::Id id, Screen& screen, int depth)
        : Resource{kind, id}, screen_{screen}, depth_{depth}, clip_serial_{screen.next_clip_serial()}
    {}

    void note_new_clip() { clip_serial_ = screen_.next_clip_serial(); }

private:
    Screen& screen_;
    int depth_;
    std::uint64_t clip_serial_;
};

inline render::Box box_of(const x::Rectangle& rectangle)
{
    return render::Box::at({rectangle.x, rectangle.y}, {rectangle.width, rectangle.height});
}

inline x::Rectangle rectangle_of(const render::Box& box)
{
    return {box.x1, box.y1, box.width(), box.height()};
}

} // namespace dix
