#pragma once

#include "src/server/config/syntax.hpp"
#include "src/server/options.hpp"

namespace server::config {

/// Reads a Screen section, which may be null, as Xorg's dummy driver would. `monitors` supplies the modes of the
/// Monitor sections.
ConfiguredScreen read_screen_in_memory(const Section* screen, std::span<const drivers::MonitorRule> monitors);

} // namespace server::config
