#pragma once

namespace server {

/// Runs the server from its command line to its end, and returns the exit status.
int run(int argc, const char* const* argv);

} // namespace server
