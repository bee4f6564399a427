#pragma once

#include "os/fd.hpp"
#include "os/owned_path.hpp"

#include <vector>

namespace remote {

/// Owns the listening sockets of one flag.
struct Listeners {
    /// Listens on a numeric address, or on both loopback addresses if `address` is empty. Port 0 takes a free port.
    /// Throws std::runtime_error, whose text starts with the flag.
    static Listeners on_port(std::string_view flag, const std::string& address, int port);
    /// Listens on a Unix socket that only this user can open. A socket that no one listens on is replaced.
    static Listeners on_path(std::string_view flag, const std::string& path);

    std::vector<os::Fd> sockets;
    /// A viewer can connect to this "HOST:PORT". It is empty for a Unix socket.
    std::string host_and_port;
    os::OwnedPath file;
};

/// Returns whether the text is an IPv4 or IPv6 address, without brackets.
bool is_numeric_address(const std::string& text);

} // namespace remote
