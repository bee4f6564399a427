#pragma once

#include "dix/protocol/xfixes.hpp"
#include "src/extensions/context.hpp"

namespace extensions::xfixes {

namespace xf = x::xfixes;
using dix::Access;
using dix::Client;
using dix::Window;

void add_barrier_requests(Context& context);
void add_cursor_requests(Context& context);
void add_hiding_requests(Context& context);
void add_region_requests(dix::RequestTable& table);
void add_selection_requests(Context& context);

} // namespace extensions::xfixes
