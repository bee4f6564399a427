#pragma once

#include "dix/protocol/xfixes.hpp"
#include "input/input.hpp"

namespace extensions::xfixes {

namespace xf = x::xfixes;
using dix::Access;
using dix::Client;
using dix::Window;

void add_barrier_requests(input::Input& input);
void add_cursor_requests(input::Input& input);
void add_hiding_requests(input::Input& input);
void add_region_requests(dix::RequestTable& table);
void add_selection_requests(input::Input& input);

} // namespace extensions::xfixes
