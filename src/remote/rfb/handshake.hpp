#pragma once

#include "src/remote/net/stream.hpp"
#include "src/remote/rfb/password.hpp"

namespace remote {

/// Takes a viewer from the protocol version to ClientInit (RFC 6143, 7.1 to 7.3.1), in version 3.3, 3.7 or 3.8.
class Handshake : os::Pinned {
public:
    /// `passwords` is null if the viewer has proved itself in another way. `alarm` must make the caller call advance().
    Handshake(Stream& stream, Passwords* passwords, os::Timer& alarm);

    /// Handles what has arrived. Returns the viewer's rights once the handshake is complete. Throws ProtocolError.
    std::optional<Rights> advance();

private:
    enum class Awaiting { version, security_type, response, client_init };

    void on_version(std::string_view version);
    void on_security_type(int type);
    void on_response(std::string_view response);
    void send_word(std::uint32_t word);
    [[noreturn]] void fail(const std::string& reason);
    int security_type() const;

    Stream& stream_;
    Passwords* passwords_;
    os::Timer& alarm_;
    Awaiting awaiting_ = Awaiting::version;
    int minor_version_ = 0;
    std::string challenge_;
    Rights rights_ = Rights::control;
};

} // namespace remote
