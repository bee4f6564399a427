#pragma once

#include "dix/screen/connector.hpp"

namespace drivers {

/// Adds the standard sizes that fit into a panel's native mode, which is the first. The card scales them up.
void add_scaled_modes(std::vector<dix::VideoMode>& modes);

} // namespace drivers
