#pragma once

#include "os/fd.hpp"

#include <sys/types.h>

namespace os {

/// If `path` names one of the server's descriptors, as /dev/stderr and a shell's >(command) do, returns a duplicate of
/// it. Opening the name anew would fail for a socket, and would empty a file that others write too. Returns an empty Fd
/// for any other path. Throws std::system_error unless the descriptor was inherited and is open for writing.
Fd inherited_output(std::string_view flag, const std::string& path);

/// Creates or empties a file that the user named for the server to write, unless it is an inherited_output().
/// Throws std::system_error, whose text starts with the flag.
///
/// Such files are often in a directory that everyone can write to, so a symbolic link is followed only if it belongs to
/// the server's user or to root.
Fd open_output_file(std::string_view flag, const std::string& path, mode_t mode);

} // namespace os
