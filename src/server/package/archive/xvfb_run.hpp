#pragma once

namespace archive {

/// Takes the arguments of Debian's xvfb-run, and runs the command on a server in this process. Unlike that script, it
/// needs no shell, xauth or mcookie. Returns the exit status.
int xvfb_run(int argc, char** argv);

} // namespace archive
