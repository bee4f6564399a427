#pragma once

#include "src/remote/service.hpp"

namespace server {

/// Tells xebecctl how to connect to this server, for as long as the result is open; see notice_format.hpp. `directions`
/// is null if there is no live view. Returns an empty Fd if the kernel refuses.
os::Fd post_notice(int display, const std::string& authority_file, const remote::Service::Directions* directions);

/// Prints to standard error what only the server knows: a chosen port, and the secrets that it has made up. They stay
/// out of the log file.
void print_directions(const remote::Service::Directions& directions);

} // namespace server
