#pragma once

#include "os/fd.hpp"

#include <sys/types.h>

namespace os {

/// Creates or empties a file that the user named for the server to write. Throws std::system_error, whose text
/// starts with the flag.
///
/// Such files are often in a folder that everyone can write to, so a symbolic link is followed only if it belongs to
/// the server's user or to root, as /dev/stderr does.
Fd open_output_file(std::string_view flag, const std::string& path, mode_t mode);

} // namespace os
