#pragma once

#include "dix/screen/display.hpp"
#include "drivers/drm/card.hpp"
#include "drivers/drm/dumb_buffer.hpp"

namespace drivers {

/// A CRTC's cursor plane. It uses the older cursor calls, because those do not wait for a page flip.
class HardwareCursor {
public:
    HardwareCursor(const Card& card, std::uint32_t crtc) : card_{card}, crtc_{crtc} {}

    /// Returns false, showing nothing, if the card has no cursor plane or the image does not fit it.
    bool show(const dix::CursorImage& image, render::Point position);
    void move(render::Point position) const;
    void hide() const;

private:
    const Card& card_;
    std::uint32_t crtc_;
    render::Point hotspot_;
    /// The one on show is never drawn into.
    std::array<std::optional<DumbBuffer>, 2> buffers_;
    std::size_t shown_ = 0;
};

} // namespace drivers
