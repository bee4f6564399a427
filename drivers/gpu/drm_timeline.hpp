#pragma once

#include "dix/screen/render_device.hpp"

namespace drivers {

/// Returns whether the driver has timeline syncobjs, and the kernel can announce their points through an eventfd, as
/// Linux 6.6 and later can.
bool can_wait_for_timelines(const os::Fd& device);

/// Returns null if the file is no syncobj.
std::shared_ptr<dix::Timeline> import_drm_timeline(const std::shared_ptr<const os::Fd>& device, const os::Fd& file);

} // namespace drivers
