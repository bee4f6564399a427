#pragma once

#include "os/fd.hpp"
#include "src/server/xdmcp/settings.hpp"

#include <cstdint>
#include <vector>

#include <sys/socket.h>

namespace server::xdmcp {

/// An IPv4 or IPv6 address, with a port.
struct Address {
    sockaddr_storage storage{};
    socklen_t size = sizeof storage;

    sockaddr* get() { return reinterpret_cast<sockaddr*>(&storage); }
    const sockaddr* get() const { return reinterpret_cast<const sockaddr*>(&storage); }
    bool is_ipv6() const { return storage.ss_family == AF_INET6; }
    /// The host's 4 or 16 bytes.
    std::vector<std::uint8_t> host() const;
    std::string describe() const;
};

/// Somewhere to send queries.
struct Route {
    Address to;
    /// Without one, the kernel chooses.
    std::optional<Address> from;

    /// For a multicast.
    int hops = 1;

    bool is_loopback() const;
    /// Does not block. Throws std::system_error.
    os::Fd open() const;
    /// This machine's address, as a manager that answered would reach it. Empty if there is no way there.
    std::optional<Address> own_address(const Address& manager) const;
};

/// Looks the names up. There is at least one route, or it throws and names the flag.
std::vector<Route> find_routes(const Settings& settings);

} // namespace server::xdmcp
