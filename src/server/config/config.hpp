#pragma once

#include "src/server/config/syntax.hpp"
#include "src/server/options.hpp"

namespace server::config {

/// The default options, changed as the sections say. `flags` gives the seat and the layout.
/// It logs what does not apply, and throws SyntaxError.
Options interpret(std::span<const Section> sections, const Options& flags, bool for_console = true);

/// The same, for the files that `flags` names; for the console, also for the system's files.
Options load(const Options& flags, bool for_console);

} // namespace server::config
