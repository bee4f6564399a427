#pragma once

#include "src/server/config/option_list.hpp"
#include "src/server/options.hpp"

namespace server::config {

/// Reads the Monitor and Modes sections into `options`, along with what the Screen and Device sections in use say about
/// them. `screen` and `device` may be null.
void read_monitors(std::span<const Section> sections, const Section* screen, const Section* device, bool for_console,
                   Options& options);

} // namespace server::config
