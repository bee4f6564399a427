#pragma once

#include "dix/protocol/dri3.hpp"
#include "dix/screen/render_device.hpp"
#include "src/extensions/context.hpp"

namespace extensions::dri3 {

namespace xd = x::dri3;
using dix::Access;
using dix::Client;

/// Returns the screen's GPU. Throws BadMatch if it has none, or if the client cannot pass descriptors.
dix::RenderDevice& device_of(const Client& client, const dix::Screen& screen);
/// Passes a descriptor on, or throws BadAlloc if it is empty because the server has too many.
os::Fd opened(os::Fd file);

void add_buffer_requests(Context& context);
void add_fence_requests(Context& context);
void add_syncobj_requests(dix::RequestTable& table);

} // namespace extensions::dri3
