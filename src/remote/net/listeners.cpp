#include "src/remote/net/listeners.hpp"

#include "os/handle.hpp"

#include <filesystem>

#include <arpa/inet.h>
#include <fmt/core.h>
#include <netdb.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

namespace remote {
namespace {

constexpr int socket_kind = SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK;

/// Returns an empty Fd, with errno set, if it fails.
os::Fd listen_on_tcp(const std::string& address, int port)
{
    const addrinfo hints{.ai_flags = AI_NUMERICHOST | AI_NUMERICSERV, .ai_socktype = SOCK_STREAM};
    addrinfo* found = nullptr;
    errno = EADDRNOTAVAIL;
    if (::getaddrinfo(address.c_str(), std::to_string(port).c_str(), &hints, &found) != 0)
        return {};
    const os::Handle<addrinfo, ::freeaddrinfo> owned{found};
    os::Fd socket{::socket(found->ai_family, socket_kind, 0)};
    const int on = 1;
    if (!socket || ::setsockopt(socket.get(), SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) < 0 ||
        ::bind(socket.get(), found->ai_addr, found->ai_addrlen) < 0 || ::listen(socket.get(), SOMAXCONN) < 0)
        return {};
    return socket;
}

int port_of(const os::Fd& socket)
{
    // Both families have the port in the same place.
    sockaddr_in6 address{};
    socklen_t length = sizeof address;
    ::getsockname(socket.get(), reinterpret_cast<sockaddr*>(&address), &length);
    return ntohs(address.sin6_port);
}

bool is_abandoned(const sockaddr_un& address)
{
    struct stat status{};
    const os::Fd probe{::socket(AF_UNIX, socket_kind, 0)};
    return ::lstat(address.sun_path, &status) == 0 && S_ISSOCK(status.st_mode) &&
           ::connect(probe.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) < 0 &&
           errno == ECONNREFUSED;
}

} // namespace

bool is_numeric_address(const std::string& text)
{
    in6_addr address{};
    return ::inet_pton(AF_INET, text.c_str(), &address) == 1 || ::inet_pton(AF_INET6, text.c_str(), &address) == 1;
}

Listeners Listeners::on_port(std::string_view flag, const std::string& address, int port)
{
    const std::string first = address.empty() ? "127.0.0.1" : address;
    Listeners listeners;
    listeners.sockets.push_back(listen_on_tcp(first, port));
    if (!listeners.sockets.front())
        os::throw_errno(fmt::format("{}: cannot listen on port {} of {}", flag, port, first));
    port = port_of(listeners.sockets.front());
    // Many containers have no IPv6.
    if (os::Fd second = address.empty() ? listen_on_tcp("::1", port) : os::Fd{})
        listeners.sockets.push_back(std::move(second));
    const std::string host = first == "0.0.0.0" || first == "::"    ? "127.0.0.1"
                             : first.find(':') != std::string::npos ? "[" + first + "]"
                                                                    : first;
    listeners.host_and_port = fmt::format("{}:{}", host, port);
    return listeners;
}

Listeners Listeners::on_path(std::string_view flag, const std::string& path)
{
    sockaddr_un address{.sun_family = AF_UNIX};
    if (path.size() >= sizeof address.sun_path)
        throw std::runtime_error{
            fmt::format("{} {}: a socket's path can have at most {} bytes", flag, path, sizeof address.sun_path - 1)};
    path.copy(address.sun_path, path.size());
    if (is_abandoned(address))
        ::unlink(path.c_str());
    os::Fd socket{::socket(AF_UNIX, socket_kind, 0)};
    // Linux gives the file the mode that the socket has when it is bound.
    if (!socket || ::fchmod(socket.get(), 0600) < 0 ||
        ::bind(socket.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) < 0)
        os::throw_errno(fmt::format("{} {}", flag, path));
    Listeners listeners{.file = os::OwnedPath{std::filesystem::absolute(path)}};
    if (::listen(socket.get(), SOMAXCONN) < 0)
        os::throw_errno(fmt::format("{} {}", flag, path));
    listeners.sockets.push_back(std::move(socket));
    return listeners;
}

} // namespace remote
