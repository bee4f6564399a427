#include "os/connection.hpp"

#include <algorithm>
#include <array>
#include <cerrno>

#include <arpa/inet.h>
#include <fmt/core.h>
#include <netinet/tcp.h>
#include <sys/socket.h>

namespace os {
namespace {

constexpr std::size_t first_batch_size = 4 << 10;
constexpr std::size_t largest_batch_size = 128 << 10;

template <class Address>
std::vector<std::uint8_t> bytes_of(const Address& address)
{
    const auto* first = reinterpret_cast<const std::uint8_t*>(&address);
    return {first, first + sizeof address};
}

Peer identify(int socket)
{
    sockaddr_storage address{};
    socklen_t length = sizeof address;
    ::getpeername(socket, reinterpret_cast<sockaddr*>(&address), &length);
    if (address.ss_family == AF_INET)
        return {.address = bytes_of(reinterpret_cast<sockaddr_in&>(address).sin_addr)};
    if (address.ss_family == AF_INET6)
        return {.address = bytes_of(reinterpret_cast<sockaddr_in6&>(address).sin6_addr)};
    ucred user{};
    length = sizeof user;
    if (address.ss_family == AF_UNIX && ::getsockopt(socket, SOL_SOCKET, SO_PEERCRED, &user, &length) == 0)
        return {.credentials = Credentials{user.pid, user.uid, user.gid}};
    return {};
}

} // namespace

bool Peer::is_on_this_machine() const
{
    return credentials || (address.size() == 4 && address[0] == IN_LOOPBACKNET) ||
           address == bytes_of(in6addr_loopback);
}

std::string Peer::describe() const
{
    if (credentials)
        return fmt::format("pid {} of uid {}", credentials->pid, credentials->uid);
    std::array<char, INET6_ADDRSTRLEN> text{};
    if (address.empty() ||
        !::inet_ntop(address.size() == 4 ? AF_INET : AF_INET6, address.data(), text.data(), text.size()))
        return "an unknown peer";
    return text.data();
}

Connection::Connection(Fd socket)
    : socket_{std::move(socket)}, peer_{identify(socket_.get())}, batch_size_{first_batch_size}
{
    const int on = 1;
    if (!peer_.address.empty())
        ::setsockopt(socket_.get(), IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
}

bool Connection::receive(std::size_t expected)
{
    const auto room = input_.room(std::max(expected, batch_size_));
    const auto count = ::recv(socket_.get(), room.data(), room.size(), 0);
    if (count <= 0) {
        ended_ = count == 0 || (errno != EAGAIN && errno != EINTR);
        return false;
    }
    input_.commit(count);
    // Only clients that fill their buffer get a larger one.
    if (static_cast<std::size_t>(count) == room.size())
        batch_size_ = std::min(2 * batch_size_, largest_batch_size);
    return true;
}

void Connection::flush()
{
    if (output_.empty())
        return;
    const auto count = ::send(socket_.get(), output_.bytes().data(), output_.size(), MSG_NOSIGNAL);
    if (count >= 0)
        output_.consume(count);
    else if (errno != EAGAIN && errno != EINTR)
        output_.consume(output_.size());
    output_.trim();
}

} // namespace os
