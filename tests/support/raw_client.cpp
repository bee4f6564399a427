#include "tests/support/raw_client.hpp"

#include "tests/support/wait.hpp"

#include <array>
#include <cstddef>

#include <netinet/in.h>
#include <sys/socket.h>
#include <sys/un.h>

namespace test {
namespace {

template <class Address>
os::Fd connect_to(int family, const Address& address, socklen_t length = sizeof(Address))
{
    os::Fd socket{os::checked(::socket(family, SOCK_STREAM | SOCK_CLOEXEC, 0), "socket")};
    os::checked(::connect(socket.get(), reinterpret_cast<const sockaddr*>(&address), length), "connect");
    const timeval timeout{.tv_sec = patience.count()};
    ::setsockopt(socket.get(), SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof timeout);
    return socket;
}

os::Fd connect_to(int display, RawClient::Transport transport)
{
    const auto port = htons(6000 + display);
    if (transport == RawClient::Transport::ipv4)
        return connect_to(AF_INET, sockaddr_in{AF_INET, port, {htonl(INADDR_LOOPBACK)}});
    if (transport == RawClient::Transport::ipv6)
        return connect_to(AF_INET6, sockaddr_in6{AF_INET6, port, 0, in6addr_loopback});
    std::string name = socket_of(display);
    if (transport == RawClient::Transport::abstract)
        name.insert(0, 1, '\0');
    sockaddr_un address{AF_UNIX};
    name.copy(address.sun_path, name.size());
    return connect_to(AF_UNIX, address, offsetof(sockaddr_un, sun_path) + name.size());
}

std::string padded(std::string bytes)
{
    bytes.resize((bytes.size() + 3) / 4 * 4);
    return bytes;
}

} // namespace

std::uint32_t Message::number(std::size_t offset, int size) const
{
    std::uint32_t value = 0;
    for (int i = 0; i < size; ++i)
        value =
            value << 8 | static_cast<std::uint8_t>(bytes.at(offset + (order == std::endian::big ? i : size - 1 - i)));
    return value;
}

RawClient::RawClient(int display, std::endian order, Transport transport)
    : socket_{connect_to(display, transport)}, order_{order}
{}

void RawClient::send_setup(const std::string& protocol, const std::string& secret, int major_version) const
{
    send(encode({u8(order_ == std::endian::big ? 'B' : 'l'), u8(0), u16(major_version), u16(0), u16(protocol.size()),
                 u16(secret.size()), u16(0), raw(padded(protocol)), raw(padded(secret))}));
}

Message RawClient::receive_setup()
{
    Message answer{read(8), order_};
    answer.bytes += read(4 * answer.number(6, 2));
    if (answer.kind() == 1) {
        last_id_ = answer.number(12, 4);
        root_ = answer.number(40 + (answer.number(24, 2) + 3) / 4 * 4 + 8 * answer.number(29, 1), 4);
    }
    return answer;
}

std::string RawClient::set_up(const std::string& protocol, const std::string& secret)
{
    send_setup(protocol, secret);
    const Message answer = receive_setup();
    return answer.kind() == 1 ? "" : answer.bytes.substr(8, answer.number(1, 1));
}

std::string RawClient::encode(std::initializer_list<Field> fields) const
{
    std::string bytes;
    for (const Field& field : fields) {
        for (int i = 0; i < field.size; ++i)
            bytes += static_cast<char>(field.value >> 8 * (order_ == std::endian::big ? field.size - 1 - i : i));
        bytes += field.bytes;
    }
    return bytes;
}

std::string RawClient::request(int opcode, int header_byte, std::initializer_list<Field> fields) const
{
    const std::string body = padded(encode(fields));
    return encode({u8(opcode), u8(header_byte), u16(1 + body.size() / 4), raw(body)});
}

void RawClient::send(const std::string& bytes) const
{
    for (std::size_t sent = 0; sent < bytes.size();)
        sent += os::checked(static_cast<int>(::send(socket_.get(), &bytes[sent], bytes.size() - sent, MSG_NOSIGNAL)),
                            "send");
}

std::size_t RawClient::offer(const std::string& bytes) const
{
    return std::max<ssize_t>(::send(socket_.get(), bytes.data(), bytes.size(), MSG_NOSIGNAL | MSG_DONTWAIT), 0);
}

Message RawClient::receive() const
{
    constexpr int generic_event = 35;
    Message message{read(32), order_};
    if (message.kind() == 1 || message.kind() == generic_event)
        message.bytes += read(std::size_t{4} * message.number(4, 4));
    return message;
}

bool RawClient::has_input() const
{
    char byte = 0;
    return ::recv(socket_.get(), &byte, 1, MSG_PEEK | MSG_DONTWAIT) > 0;
}

void RawClient::finish() const
{
    ::shutdown(socket_.get(), SHUT_WR);
}

std::vector<Message> RawClient::sync() const
{
    // The answer to this question tells its reply from those of earlier requests.
    constexpr int get_atom_name = 17;
    constexpr int cap_height = 66;
    send(get_atom_name, 0, {u32(cap_height)});
    std::vector<Message> messages;
    for (Message next = receive(); next.kind() != 1 || next.bytes.substr(32, 10) != "CAP_HEIGHT"; next = receive())
        messages.push_back(next);
    return messages;
}

int RawClient::opcode_of(const std::string& extension) const
{
    send(98, 0, {u16(extension.size()), u16(0), raw(extension)});
    return static_cast<int>(receive().number(9, 1));
}

bool RawClient::is_closed_by_server() const
{
    std::array<char, 65536> buffer;
    ssize_t count = 0;
    while ((count = ::recv(socket_.get(), buffer.data(), buffer.size(), 0)) > 0) {
    }
    return count == 0 || errno == ECONNRESET;
}

std::string RawClient::read(std::size_t count) const
{
    std::string bytes(count, '\0');
    if (count > 0 && ::recv(socket_.get(), bytes.data(), count, MSG_WAITALL) != static_cast<ssize_t>(count))
        throw std::runtime_error{"the server sent too little"};
    return bytes;
}

} // namespace test
