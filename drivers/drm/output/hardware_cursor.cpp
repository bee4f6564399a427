#include "drivers/drm/output/hardware_cursor.hpp"

#include "render/software/convert.hpp"

#include <system_error>

#include <xf86drm.h>

namespace drivers {

bool HardwareCursor::show(const std::shared_ptr<const dix::CursorImage>& image, render::Point corner)
{
    // It moves first, so that it never appears where it last was. Some cards refuse places over the edge.
    if (image != refused_ && drmModeMoveCursor(card_.descriptor(), crtc_, corner.x, corner.y) == 0) {
        if (image == shown_ || load(*image)) {
            shown_ = image;
            return true;
        }
        refused_ = image;
    }
    hide();
    return false;
}

void HardwareCursor::hide()
{
    if (std::exchange(shown_, nullptr))
        drmModeSetCursor(card_.descriptor(), crtc_, 0, 0, 0);
}

bool HardwareCursor::load(const dix::CursorImage& image)
{
    // This is the one size that every card is sure to take.
    const render::Size size{static_cast<int>(card_.capability(DRM_CAP_CURSOR_WIDTH)),
                            static_cast<int>(card_.capability(DRM_CAP_CURSOR_HEIGHT))};
    if (!render::Box::at({}, size).contains(image.pixels.bounds()))
        return false;
    auto& buffer = buffers_[1 - front_];
    try {
        if (!buffer)
            buffer.emplace(card_.descriptor(), size, 32);
    } catch (const std::system_error&) {
        return false;
    }

    render::Buffer padded{size, 32};
    render::transfer(image.pixels, {}, padded, padded.bounds());
    // The cursor calls know of no pitch: whatever the buffer's own, rows follow each other without padding.
    render::Buffer packed{size, 32, padded.stride(), buffer->memory()};
    render::transfer(padded, {}, packed, packed.bounds());
    if (drmModeSetCursor2(card_.descriptor(), crtc_, buffer->handle(), size.width, size.height, image.hotspot.x,
                          image.hotspot.y) != 0)
        return false;
    front_ = 1 - front_;
    return true;
}

} // namespace drivers
