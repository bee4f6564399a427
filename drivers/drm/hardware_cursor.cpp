#include "drivers/drm/hardware_cursor.hpp"

#include "render/painter.hpp"

#include <system_error>

#include <xf86drm.h>

namespace drivers {

bool HardwareCursor::show(const dix::CursorImage& image, render::Point position)
{
    const render::Size size{static_cast<int>(card_.capability(DRM_CAP_CURSOR_WIDTH)),
                            static_cast<int>(card_.capability(DRM_CAP_CURSOR_HEIGHT))};
    const render::Region all{render::Box::at({}, size)};
    auto& buffer = buffers_[1 - shown_];
    try {
        if (!buffer)
            buffer.emplace(card_.descriptor(), size, 32);
    } catch (const std::system_error&) {
        hide();
        return false;
    }

    render::Painter painter{{buffer->surface(), {}, all}, {}};
    painter.fill(all);
    painter.copy(image.pixels.view(), {}, image.pixels.bounds());
    if (!all.contains(image.pixels.bounds()) ||
        drmModeSetCursor2(card_.descriptor(), crtc_, buffer->handle(), size.width, size.height, image.hotspot.x,
                          image.hotspot.y) != 0) {
        hide();
        return false;
    }
    shown_ = 1 - shown_;
    hotspot_ = image.hotspot;
    move(position);
    return true;
}

void HardwareCursor::move(render::Point position) const
{
    drmModeMoveCursor(card_.descriptor(), crtc_, position.x - hotspot_.x, position.y - hotspot_.y);
}

void HardwareCursor::hide() const
{
    drmModeSetCursor(card_.descriptor(), crtc_, 0, 0, 0);
}

} // namespace drivers
