#pragma once

#include "os/fd.hpp"
#include "src/server/xdmcp/settings.hpp"

#include <cstdint>
#include <vector>

#include <sys/socket.h>

namespace server::xdmcp {

/// Holds an IPv4 or IPv6 address, with a port.
struct Address {
    sockaddr_storage storage{};
    socklen_t size = sizeof storage;

    sockaddr* get() { return reinterpret_cast<sockaddr*>(&storage); }
    const sockaddr* get() const { return reinterpret_cast<const sockaddr*>(&storage); }
    bool is_ipv6() const { return storage.ss_family == AF_INET6; }
    /// Returns the 4 or 16 bytes of the address, without the port.
    std::vector<std::uint8_t> host() const;
    std::string describe() const;
};

/// Describes a destination for queries.
struct Route {
    Address to;
    /// If no source address is given, the kernel chooses one.
    std::optional<Address> from;

    /// The hop limit applies only to multicasts.
    int hops = 1;

    bool is_loopback() const;
    /// Opens a non-blocking UDP socket for this route. Throws std::system_error.
    os::Fd open() const;
    /// Returns the address at which the manager can reach this machine, or nothing if there is no route to the manager.
    std::optional<Address> own_address(const Address& manager) const;
};

/// Resolves the host names in the settings, and returns at least one route. If there is none, it throws an error that
/// names the flag.
std::vector<Route> find_routes(const Settings& settings);

} // namespace server::xdmcp
