#pragma once

#include "dix/screen/display.hpp"
#include "drivers/drm/buffer/dumb_buffer.hpp"
#include "drivers/drm/kms/card.hpp"

namespace drivers {

/// Drives a CRTC's cursor plane. It uses the older cursor calls, because those do not wait for a page flip.
class HardwareCursor {
public:
    HardwareCursor(const Card& card, std::uint32_t crtc) : card_{card}, crtc_{crtc} {}

    /// Returns false, showing nothing, if the card has no cursor plane or will not have this image there.
    bool show(const std::shared_ptr<const dix::CursorImage>& image, render::Point corner);
    void hide();

private:
    bool load(const dix::CursorImage& image);

    const Card& card_;
    std::uint32_t crtc_;
    std::shared_ptr<const dix::CursorImage> shown_;
    /// The card refused this image, so it is not tried again at each move.
    std::shared_ptr<const dix::CursorImage> refused_;
    /// The front buffer is never drawn into.
    std::array<std::optional<DumbBuffer>, 2> buffers_;
    std::size_t front_ = 0;
};

} // namespace drivers
