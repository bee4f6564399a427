#pragma once

#include "src/server/options.hpp"

namespace server {

/// Prints the report of -probe, and returns the exit status. `configured` returns the options with xorg.conf applied.
int print_probe(const Options& flags, const std::function<Options()>& configured);

} // namespace server
