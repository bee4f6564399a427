#pragma once

#include "dix/screen/render_device.hpp"
#include "drivers/drm/kms/card.hpp"

namespace drivers {

/// Returns the card as a render device for a server that draws in software. It is null unless what clients render on
/// the card can be had as linear dma-bufs that the CPU reads quickly.
std::unique_ptr<dix::RenderDevice> open_render_device(const std::shared_ptr<const Card>& card);

} // namespace drivers
