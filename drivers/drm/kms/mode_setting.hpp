#pragma once

#include "drivers/drm/kms/crtc_pool.hpp"

namespace drivers {

/// Says what one monitor is to show.
struct Route {
    KmsObject connector;
    Crtc crtc;
    drmModeModeInfo mode;
    std::uint32_t framebuffer;
};

/// Returns zero if the card would take the routes, or else the errno. A card without atomic mode setting cannot tell,
/// and the answer is zero.
int test_modes(const CrtcPool& pool, std::span<const Route> routes);

/// Enables these routes and disables all others that are not leased, whoever left them enabled. An atomic card changes
/// all or nothing; another can fail halfway. Returns zero, or the errno. It blocks until the monitors have the modes.
int set_modes(const CrtcPool& pool, std::span<const Route> routes, bool powered);

} // namespace drivers
