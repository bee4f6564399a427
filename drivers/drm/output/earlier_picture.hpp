#pragma once

#include "drivers/drm/kms/card.hpp"
#include "render/buffer/buffer.hpp"

namespace drivers {

/// Returns a copy of what a CRTC displays for the card's last user, such as a boot splash. Returns nothing if the CRTC
/// is disabled, or if its framebuffer is not plain rows of 32-bit pixels that can be mapped.
std::optional<render::Buffer> read_picture(const Card& card, std::uint32_t crtc);

} // namespace drivers
