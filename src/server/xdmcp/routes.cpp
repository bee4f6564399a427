#include "src/server/xdmcp/routes.hpp"

#include "os/connection.hpp"
#include "os/handle.hpp"

#include <cstring>

#include <fmt/core.h>
#include <ifaddrs.h>
#include <net/if.h>
#include <netdb.h>
#include <netinet/in.h>

namespace server::xdmcp {
namespace {

Address copy_of(const void* address, socklen_t size)
{
    Address copy{.size = size};
    std::memcpy(&copy.storage, address, size);
    return copy;
}

std::vector<Address> look_up(std::string_view flag, const std::string& host, int port)
{
    const addrinfo wanted{.ai_flags = AI_NUMERICSERV, .ai_socktype = SOCK_DGRAM};
    addrinfo* first = nullptr;
    if (const int error = ::getaddrinfo(host.c_str(), std::to_string(port).c_str(), &wanted, &first))
        throw std::runtime_error{fmt::format("{} {}: {}", flag, host, ::gai_strerror(error))};
    const os::Handle<addrinfo, ::freeaddrinfo> list{first};
    std::vector<Address> addresses;
    for (const addrinfo* entry = first; entry; entry = entry->ai_next)
        addresses.push_back(copy_of(entry->ai_addr, entry->ai_addrlen));
    return addresses;
}

/// To the networks of `sources`; with none, to all that have broadcasts.
std::vector<Route> broadcast_routes(const std::vector<Address>& sources, int port)
{
    ifaddrs* first = nullptr;
    os::checked(::getifaddrs(&first), "-broadcast: cannot list the networks");
    const os::Handle<ifaddrs, ::freeifaddrs> list{first};
    std::vector<Route> routes;
    for (const ifaddrs* entry = first; entry; entry = entry->ifa_next) {
        if (!entry->ifa_addr || entry->ifa_addr->sa_family != AF_INET || !(entry->ifa_flags & IFF_UP))
            continue;
        const Address own = copy_of(entry->ifa_addr, sizeof(sockaddr_in));
        if (sources.empty() ? !(entry->ifa_flags & IFF_BROADCAST)
                            : std::ranges::count(sources, own.host(), &Address::host) == 0)
            continue;
        sockaddr_in everyone = *reinterpret_cast<const sockaddr_in*>(entry->ifa_addr);
        everyone.sin_addr.s_addr |= ~reinterpret_cast<const sockaddr_in*>(entry->ifa_netmask)->sin_addr.s_addr;
        everyone.sin_port = htons(port);
        routes.push_back({copy_of(&everyone, sizeof everyone), own});
    }
    return routes;
}

os::Fd open_udp(const Address& like)
{
    return os::Fd{::socket(like.storage.ss_family, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0)};
}

} // namespace

std::vector<std::uint8_t> Address::host() const
{
    const auto bytes = [](const auto& address) {
        const auto* first = reinterpret_cast<const std::uint8_t*>(&address);
        return std::vector<std::uint8_t>(first, first + sizeof address);
    };
    return is_ipv6() ? bytes(reinterpret_cast<const sockaddr_in6*>(&storage)->sin6_addr)
                     : bytes(reinterpret_cast<const sockaddr_in*>(&storage)->sin_addr);
}

std::string Address::describe() const
{
    std::array<char, NI_MAXHOST> name{};
    ::getnameinfo(get(), size, name.data(), name.size(), nullptr, 0, NI_NUMERICHOST);
    return name.data();
}

bool Route::is_loopback() const
{
    return os::Peer{.address = to.host()}.is_on_this_machine();
}

os::Fd Route::open() const
{
    os::Fd socket = open_udp(to);
    if (!socket)
        os::throw_errno("XDMCP: cannot open a socket for " + to.describe());
    const int on = 1;
    ::setsockopt(socket.get(), SOL_SOCKET, SO_BROADCAST, &on, sizeof on);
    if (to.is_ipv6())
        ::setsockopt(socket.get(), IPPROTO_IPV6, IPV6_MULTICAST_HOPS, &hops, sizeof hops);
    if (from && ::bind(socket.get(), from->get(), from->size) < 0)
        os::throw_errno("-from " + from->describe());
    return socket;
}

std::optional<Address> Route::own_address(const Address& manager) const
{
    if (from)
        return from;
    // Connecting a datagram socket sends nothing, but makes the kernel choose.
    const os::Fd probe = open_udp(manager);
    Address own;
    if (::connect(probe.get(), manager.get(), manager.size) < 0 || ::getsockname(probe.get(), own.get(), &own.size) < 0)
        return std::nullopt;
    return own;
}

std::vector<Route> find_routes(const Settings& settings)
{
    const auto sources = settings.from.empty() ? std::vector<Address>{} : look_up("-from", settings.from, 0);
    if (settings.search == Search::broadcast) {
        auto routes = broadcast_routes(sources, settings.port);
        if (routes.empty())
            throw std::runtime_error{"-broadcast: no IPv4 network is up, or none has the address of -from"};
        return routes;
    }
    const bool is_multicast = settings.search == Search::multicast;
    const char* flag = is_multicast ? "-multicast" : settings.search == Search::direct ? "-query" : "-indirect";
    std::vector<Route> routes;
    for (const Address& manager : look_up(flag, settings.host, settings.port)) {
        if (is_multicast && (!manager.is_ipv6() || manager.host().front() != 0xff))
            throw std::runtime_error{fmt::format("-multicast {}: expected an IPv6 multicast address", settings.host)};
        Route route{.to = manager, .hops = settings.hops};
        if (const auto source = std::ranges::find(sources, manager.is_ipv6(), &Address::is_ipv6);
            source != sources.end())
            route.from = *source;
        else if (!sources.empty() || !open_udp(manager))
            continue;
        if (!route.from && route.is_loopback()) {
            // IPv6 can be turned off, and "localhost" still name ::1.
            if (!route.own_address(manager))
                continue;
            // A manager on this machine needs no socket that other machines can reach.
            route.from = look_up(flag, manager.is_ipv6() ? "::1" : "127.0.0.1", 0).front();
        }
        routes.push_back(route);
    }
    if (routes.empty())
        throw std::runtime_error{fmt::format("{} {}: it has no address that {} can reach", flag, settings.host,
                                             sources.empty() ? "this machine" : "-from " + settings.from)};
    return routes;
}

} // namespace server::xdmcp
