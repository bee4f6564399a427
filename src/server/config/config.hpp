#pragma once

#include "src/server/config/syntax.hpp"
#include "src/server/options.hpp"

namespace server::config {

/// Returns the default options as changed by the sections. `flags` gives the seat and the layout. It logs the entries
/// that do not apply, and throws SyntaxError for a malformed one.
Options interpret(std::span<const Section> sections, const Options& flags, bool for_console = true);

/// Reads the files that `flags` names, and returns what interpret() makes of them. For the console, it also reads the
/// system's files.
Options load(const Options& flags, bool for_console);

} // namespace server::config
