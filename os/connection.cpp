#include "os/connection.hpp"

#include "os/log.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>

#include <arpa/inet.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <unistd.h>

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

struct alignas(cmsghdr) ControlBuffer {
    /// The kernel's limit.
    static constexpr std::size_t most_in_message = 253;
    std::array<char, CMSG_SPACE(most_in_message * sizeof(int))> bytes;
};

void pack_descriptors(const std::vector<Fd>& descriptors, ControlBuffer& control, msghdr& message)
{
    control = {};
    message.msg_control = &control;
    message.msg_controllen = CMSG_SPACE(descriptors.size() * sizeof(int));
    cmsghdr* header = CMSG_FIRSTHDR(&message);
    header->cmsg_len = CMSG_LEN(descriptors.size() * sizeof(int));
    header->cmsg_level = SOL_SOCKET;
    header->cmsg_type = SCM_RIGHTS;
    for (std::size_t i = 0; i < descriptors.size(); ++i) {
        const int number = descriptors[i].get();
        std::memcpy(CMSG_DATA(header) + i * sizeof number, &number, sizeof number);
    }
}

void unpack_descriptors(msghdr& message, std::vector<Fd>& descriptors)
{
    for (cmsghdr* header = CMSG_FIRSTHDR(&message); header; header = CMSG_NXTHDR(&message, header)) {
        if (header->cmsg_level != SOL_SOCKET || header->cmsg_type != SCM_RIGHTS)
            continue;
        for (std::size_t at = 0; CMSG_LEN(at) < header->cmsg_len; at += sizeof(int)) {
            int number = -1;
            std::memcpy(&number, CMSG_DATA(header) + at, sizeof number);
            descriptors.emplace_back(number);
        }
    }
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

std::string Peer::program() const
{
    if (!credentials)
        return {};
    const Fd file{::open(fmt::format("/proc/{}/cmdline", credentials->pid).c_str(), O_RDONLY | O_CLOEXEC)};
    std::array<char, 256> words{};
    if (!file || ::read(file.get(), words.data(), words.size() - 1) <= 0)
        return {};
    // Some programs rewrite their arguments into one string.
    std::string_view path = words.data();
    path = path.substr(0, path.find(" -"));
    return std::string{path.substr(path.rfind('/') + 1)};
}

Connection::Connection(Fd socket)
    : socket_{std::move(socket)}, peer_{identify(socket_.get())}, batch_size_{first_batch_size}
{
    // The kernel grants less, but the more it does, the fewer turns a large image takes.
    const int send_buffer_size = 1 << 20;
    ::setsockopt(socket_.get(), SOL_SOCKET, SO_SNDBUF, &send_buffer_size, sizeof send_buffer_size);
    const int on = 1;
    if (!peer_.address.empty())
        ::setsockopt(socket_.get(), IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
}

bool Connection::receive(std::size_t expected)
{
    const auto room = input_.room(std::max(expected, batch_size_));
    iovec bytes{room.data(), room.size()};
    ControlBuffer control;
    msghdr message{.msg_iov = &bytes, .msg_iovlen = 1, .msg_control = &control, .msg_controllen = sizeof control};
    const auto count = ::recvmsg(socket_.get(), &message, MSG_CMSG_CLOEXEC);
    if (count <= 0) {
        ended_ = count == 0 || (errno != EAGAIN && errno != EINTR);
        return false;
    }
    unpack_descriptors(message, received_descriptors_);
    // Once a descriptor is lost, later requests would get the wrong ones.
    if ((message.msg_flags & MSG_CTRUNC) || received_descriptors_.size() > most_descriptors_) {
        log::warning("disconnecting {}: it has passed too many descriptors (see -maxfds)", peer_.describe());
        ended_ = true;
        return false;
    }
    input_.commit(count);
    // Only clients that fill their buffer get a larger one.
    if (static_cast<std::size_t>(count) == room.size())
        batch_size_ = std::min(2 * batch_size_, largest_batch_size);
    return true;
}

void Connection::attach(std::vector<Fd> descriptors, std::size_t message_size)
{
    attachments_.push_back({bytes_sent_ + output_.size() - message_size, std::move(descriptors)});
}

void Connection::flush()
{
    if (output_.empty())
        return;
    while (send_some() && !output_.empty()) {
    }
    output_.trim();
}

bool Connection::send_some()
{
    // libxcb gives up on a server whose descriptors come before the first byte of their reply.
    const bool with_descriptors = !attachments_.empty() && attachments_.front().position == bytes_sent_;
    const auto next = attachments_.begin() + (with_descriptors ? 1 : 0);
    const std::size_t size = next == attachments_.end() ? output_.size() : next->position - bytes_sent_;
    iovec bytes{output_.bytes().data(), size};
    msghdr message{.msg_iov = &bytes, .msg_iovlen = 1};
    ControlBuffer control;
    if (with_descriptors)
        pack_descriptors(attachments_.front().descriptors, control, message);

    const auto count = ::sendmsg(socket_.get(), &message, MSG_NOSIGNAL);
    if (count < 0) {
        if (errno != EAGAIN && errno != EINTR) {
            // If it was the descriptors that were refused, the peer is still there, and must not wait for ever.
            if (with_descriptors)
                ::shutdown(socket_.get(), SHUT_RDWR);
            output_.consume(output_.size());
            attachments_.clear();
        }
        return false;
    }
    attachments_.erase(attachments_.begin(), next);
    output_.consume(count);
    bytes_sent_ += count;
    return static_cast<std::size_t>(count) == bytes.iov_len;
}

} // namespace os
