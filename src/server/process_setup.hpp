#pragma once

#include "src/server/options.hpp"

/// These functions adopt what the server inherits from its parent, and set up its process at start-up.
namespace server {

/// Maps the part of the heap that start-up and the first keymap use. One call is quicker than a fault for each page.
void prefault_heap();

/// Makes a write to a closed pipe, or past `ulimit -f`, fail with an error instead of killing the server.
void ignore_write_signals();

void open_log(const Options& options);

/// Takes over the file descriptor of -displayfd, or returns an empty Fd without that flag. Throws UsageError if the
/// descriptor is not open.
os::Fd adopt_display_fd(const Options& options);

/// Returns the parent's process ID if the parent wants a signal when the server is ready. A parent asks for that by
/// starting the server with SIGUSR1 ignored.
std::optional<pid_t> waiting_parent();

/// Sets no_new_privs and the resource limits. Call it after starting the command, so that the command does not inherit
/// them.
void restrict_process(const Options& options);

} // namespace server
