#pragma once

#include "dix/screen/connector.hpp"
#include "src/server/config/syntax.hpp"

namespace server::config {

/// Returns the modes of the ModeLine and Mode entries in a Monitor or Modes section. Throws SyntaxError.
std::vector<dix::VideoMode> read_modes(const Section& section);

} // namespace server::config
