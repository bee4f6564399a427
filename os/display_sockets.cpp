#include "os/display_sockets.hpp"

#include "os/log.hpp"
#include "os/scope_exit.hpp"

#include <cerrno>
#include <cstddef>
#include <cstring>

#include <netinet/in.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

namespace os {
namespace {

constexpr const char* socket_directory = "/tmp/.X11-unix";
constexpr int first_tcp_port = 6000;

Fd open_socket(int family)
{
    return Fd{::socket(family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0)};
}

/// Returns false, with errno set, on any failure but that the address is taken.
template <class Address>
bool listen_at(const Fd& socket, const Address& address, socklen_t length, const std::string& name)
{
    if (!socket)
        return false;
    if (::bind(socket.get(), reinterpret_cast<const sockaddr*>(&address), length) == 0 &&
        ::listen(socket.get(), SOMAXCONN) == 0)
        return true;
    if (errno == EADDRINUSE)
        throw Busy{"another server listens on " + name};
    return false;
}

sockaddr_un unix_address(std::string_view name)
{
    sockaddr_un address{.sun_family = AF_UNIX};
    name.copy(address.sun_path, sizeof address.sun_path - 1);
    return address;
}

Fd listen_on_abstract_name(const std::string& path)
{
    Fd socket = open_socket(AF_UNIX);
    const std::string name = '\0' + path;
    if (!listen_at(socket, unix_address(name), offsetof(sockaddr_un, sun_path) + name.size(), "@" + path))
        throw_errno("cannot listen on @" + path);
    return socket;
}

std::string socket_path(int number)
{
    return fmt::format("{}/X{}", socket_directory, number);
}

bool someone_answers(const sockaddr_un& address, socklen_t length = sizeof(sockaddr_un))
{
    const Fd probe = open_socket(AF_UNIX);
    return ::connect(probe.get(), reinterpret_cast<const sockaddr*>(&address), length) == 0 || errno == EAGAIN;
}

template <class Address>
bool someone_answers_by_tcp(int family, const Address& address)
{
    const Fd probe{::socket(family, SOCK_STREAM | SOCK_CLOEXEC, 0)};
    // The loopback interface answers at once, unless the listener's backlog is full or a firewall drops the packet.
    const timeval patience{.tv_sec = 1};
    ::setsockopt(probe.get(), SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
    return ::connect(probe.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0;
}

/// Whether a server listens on any of a display's sockets. Binding them to find out could make one fail that is
/// starting.
bool is_served(int number)
{
    const std::string path = socket_path(number);
    const auto port = htons(static_cast<std::uint16_t>(first_tcp_port + number));
    return someone_answers(unix_address('\0' + path), offsetof(sockaddr_un, sun_path) + 1 + path.size()) ||
           someone_answers(unix_address(path)) ||
           someone_answers_by_tcp(
               AF_INET, sockaddr_in{.sin_family = AF_INET, .sin_port = port, .sin_addr = {htonl(INADDR_LOOPBACK)}}) ||
           someone_answers_by_tcp(
               AF_INET6, sockaddr_in6{.sin6_family = AF_INET6, .sin6_port = port, .sin6_addr = in6addr_loopback});
}

void do_without(const std::string& name, const Transports& transports)
{
    if (transports.needs_all)
        throw_errno("-nopn: cannot listen on " + name);
    log::warning("cannot listen on {}: {}", name, std::strerror(errno));
}

void enable(const Fd& socket, int level, int option)
{
    const int on = 1;
    ::setsockopt(socket.get(), level, option, &on, sizeof on);
}

} // namespace

DisplaySockets::DisplaySockets(int number, const Transports& transports, const std::optional<LockClaim>& stale)
    : number_{number}
{
    const std::string path = socket_path(number);
    // The kernel gives an abstract name to one process only and frees it at that process's death. Taking it
    // first means that two servers never race to replace the same stale files.
    if (transports.abstract)
        listeners_.push_back(listen_on_abstract_name(path));
    if (transports.lock_file)
        take_lock(transports.abstract, stale);
    if (transports.path)
        listen_on_path(path, transports);
    listen_on_tcp(transports);
    if (listeners_.empty())
        throw std::runtime_error{"there is no socket to listen on: check the -nolisten flags"};
}

DisplaySockets DisplaySockets::claim(int number, const Transports& transports)
{
    try {
        return {number, transports};
    } catch (const LockHeld& held) {
        // The abstract name is free again here, for the holder to listen on.
        if (!is_stale(held.claim, [number] { return is_served(number); }))
            throw;
        log::warning("taking over the lock of display :{}: it names process {}, but nothing serves the display", number,
                     held.claim.pid);
        return {number, transports, held.claim};
    }
}

DisplaySockets DisplaySockets::first_free(int first, const Transports& transports)
{
    for (int number = first; number <= largest_number; ++number) {
        try {
            return {number, transports};
        } catch (const Busy& busy) {
            log::debug("display :{} is in use: {}", number, busy.what());
        }
    }
    throw Busy{"every display number is in use"};
}

void DisplaySockets::take_lock(bool has_abstract_name, const std::optional<LockClaim>& stale)
{
    try {
        lock_ = take_lock_file(fmt::format("/tmp/.X{}-lock", number_), stale);
    } catch (const std::system_error& failure) {
        // Containers often have a read-only /tmp.
        if (!has_abstract_name)
            throw;
        log::warning("{}", failure.what());
    }
}

void DisplaySockets::listen_on_path(const std::string& path, const Transports& transports)
{
    if (::mkdir(socket_directory, 0777) == 0)
        ::chmod(socket_directory, 01777);
    const sockaddr_un address = unix_address(path);
    // A server in another network namespace can share this directory, unseen by the abstract name.
    if (someone_answers(address))
        throw Busy{"another server listens on " + path};
    ::unlink(path.c_str());

    Fd socket = open_socket(AF_UNIX);
    // Anyone may knock: access is decided at connection set-up.
    const mode_t mask = ::umask(0);
    const ScopeExit restore_mask{[mask] { ::umask(mask); }};
    if (!listen_at(socket, address, sizeof address, path))
        return do_without(path, transports);
    socket_file_ = OwnedPath{path};
    listeners_.push_back(std::move(socket));
}

void DisplaySockets::listen_on_tcp(const Transports& transports)
{
    const auto port = static_cast<std::uint16_t>(first_tcp_port + number_);
    const auto listen_with = [&](int family, const auto& address, const char* protocol) {
        Fd socket = open_socket(family);
        const auto name = fmt::format("TCP port {} ({})", port, protocol);
        if (socket)
            enable(socket, SOL_SOCKET, SO_REUSEADDR);
        if (socket && family == AF_INET6)
            enable(socket, IPPROTO_IPV6, IPV6_V6ONLY);
        if (listen_at(socket, address, sizeof address, name))
            listeners_.push_back(std::move(socket));
        else
            do_without(name, transports);
    };
    const in_addr ipv4{htonl(transports.loopback_only ? INADDR_LOOPBACK : INADDR_ANY)};
    const in6_addr ipv6 = transports.loopback_only ? in6addr_loopback : in6addr_any;
    if (transports.ipv4)
        listen_with(AF_INET, sockaddr_in{.sin_family = AF_INET, .sin_port = htons(port), .sin_addr = ipv4}, "IPv4");
    if (transports.ipv6)
        listen_with(AF_INET6, sockaddr_in6{.sin6_family = AF_INET6, .sin6_port = htons(port), .sin6_addr = ipv6},
                    "IPv6");
}

} // namespace os
