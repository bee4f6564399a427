#pragma once

#include "src/server/options.hpp"

/// What the server takes from its parent, and does to its own process, as it starts.
namespace server {

/// Makes a write to a closed pipe, or past `ulimit -f`, an error that the writer handles, and not the server's end.
void ignore_write_signals();

void open_log(const Options& options);

/// The descriptor of -displayfd, or none. Throws UsageError if it is not open.
os::Fd adopt_display_fd(const Options& options);

/// A parent asks to hear of readiness by starting the server with SIGUSR1 ignored.
std::optional<pid_t> waiting_parent();

/// To be called once the command has started, so that it keeps the limits and the rights that it was given.
void restrict_process(const Options& options);

} // namespace server
