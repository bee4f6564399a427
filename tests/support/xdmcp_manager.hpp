#pragma once

#include "os/fd.hpp"
#include "tests/support/wait.hpp"

#include <optional>
#include <string>

#include <arpa/inet.h>

namespace test {

/// A display manager's UDP socket on loopback, which a test speaks through. It shares no code with the server.
class XdmcpManager {
public:
    enum Opcode : std::uint8_t {
        broadcast_query = 1,
        query,
        indirect_query,
        forward_query,
        willing,
        unwilling,
        request,
        accept,
        decline,
        manage,
        refuse,
        failed,
        keep_alive,
        alive,
    };

    static std::string card16(unsigned value) { return {static_cast<char>(value >> 8), static_cast<char>(value)}; }
    static std::string card32(unsigned value) { return card16(value >> 16) + card16(value); }
    static std::string array8(const std::string& bytes) { return card16(bytes.size()) + bytes; }
    static std::string packet(Opcode opcode, const std::string& body)
    {
        return card16(1) + card16(opcode) + array8(body);
    }

    explicit XdmcpManager(const char* loopback_address = "127.0.0.1")
    {
        sockaddr_in address{AF_INET, 0, {::inet_addr(loopback_address)}};
        socklen_t size = sizeof address;
        os::checked(::bind(socket_.get(), reinterpret_cast<sockaddr*>(&address), size), "bind");
        ::getsockname(socket_.get(), reinterpret_cast<sockaddr*>(&address), &size);
        port_ = ntohs(address.sin_port);
    }

    int port() const { return port_; }

    /// The body of the next packet of that kind that has arrived. Others, such as repeats of the last, are dropped.
    std::optional<std::string> take(Opcode opcode)
    {
        std::string bytes(9000, '\0');
        socklen_t size = sizeof display;
        ssize_t count = 0;
        while ((count = ::recvfrom(socket_.get(), bytes.data(), bytes.size(), MSG_DONTWAIT,
                                   reinterpret_cast<sockaddr*>(&display), &size)) >= 6)
            if (std::string body = bytes.substr(6, count - 6); bytes.starts_with(packet(opcode, body)))
                return body;
        return std::nullopt;
    }

    /// The same, waiting for it.
    std::string receive(Opcode opcode)
    {
        std::optional<std::string> body;
        if (!eventually([&] { return (body = take(opcode)).has_value(); }))
            throw std::runtime_error{"no XDMCP packet with opcode " + std::to_string(opcode)};
        return *body;
    }

    void send(Opcode opcode, const std::string& body) const
    {
        const std::string bytes = packet(opcode, body);
        ::sendto(socket_.get(), bytes.data(), bytes.size(), 0, reinterpret_cast<const sockaddr*>(&display),
                 sizeof display);
    }

    void send_willing() const { send(willing, array8("") + array8("manager") + array8("ready")); }
    void send_accept(unsigned session, const std::string& cookie) const
    {
        send(accept, card32(session) + array8("") + array8("") + array8(cookie.empty() ? "" : "MIT-MAGIC-COOKIE-1") +
                         array8(cookie));
    }

    /// Where the last packet came from.
    sockaddr_in display{};

private:
    os::Fd socket_{::socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0)};
    int port_ = 0;
};

} // namespace test
