#pragma once

#include "drivers/drm/kms/crtc.hpp"

namespace drivers {

/// Says what one monitor is to show.
struct Route {
    const KmsObject& connector;
    const Crtc& crtc;
    drmModeModeInfo mode;
    std::uint32_t framebuffer;
};

/// Enables these routes and disables all others, whoever left them enabled. An atomic card tests first, and changes all
/// or nothing; another can fail halfway. Returns zero, or the errno.
int set_modes(const Card& card, std::span<const Crtc> crtcs, std::span<const Route> routes, bool powered);

} // namespace drivers
