#include "src/remote/rfb/handshake.hpp"

#include "dix/access/authority.hpp"
#include "os/text.hpp"

namespace remote {
namespace {

constexpr std::string_view own_version = "RFB 003.008\n";
constexpr int no_authentication = 1;
constexpr int vnc_authentication = 2;

} // namespace

Handshake::Handshake(Stream& stream, Passwords* passwords, os::Timer& alarm)
    : stream_{stream}, passwords_{passwords}, alarm_{alarm}
{
    stream_.send(bytes_of(own_version));
}

int Handshake::security_type() const
{
    return passwords_ ? vnc_authentication : no_authentication;
}

std::optional<Rights> Handshake::advance()
{
    os::ByteQueue& input = stream_.input();
    // A viewer waits for each answer, so only a peer that is none gets far ahead.
    if (constexpr std::size_t most_ahead = 64 << 10; input.size() > most_ahead)
        throw ProtocolError{"it does not wait for the handshake"};
    for (;;) {
        const std::size_t size = awaiting_ == Awaiting::version    ? own_version.size()
                                 : awaiting_ == Awaiting::response ? Passwords::challenge_size
                                                                   : 1;
        if (input.size() < size)
            return std::nullopt;
        // The guess is not even looked at before its time, so hanging up early tells the peer nothing.
        if (awaiting_ == Awaiting::response && passwords_->time_to_wait().count() > 0) {
            alarm_.start(passwords_->time_to_wait());
            return std::nullopt;
        }
        const std::string message{text_of(input.bytes().first(size))};
        input.consume(size);
        switch (awaiting_) {
        case Awaiting::version: on_version(message); break;
        case Awaiting::security_type: on_security_type(message[0]); break;
        case Awaiting::response: on_response(message); break;
        // The screen is always shared, whatever the viewer asks for.
        case Awaiting::client_init: return rights_;
        }
    }
}

void Handshake::on_version(std::string_view version)
{
    const auto minor = os::to_integer(version.substr(8, 3));
    if (!version.starts_with("RFB 003.") || !minor)
        throw ProtocolError{"it does not speak RFB"};
    minor_version_ = *minor == 7 || *minor == 8 ? *minor : 3;
    if (minor_version_ == 3) {
        send_word(security_type());
        on_security_type(security_type());
    } else {
        stream_.send(std::array<std::uint8_t, 2>{1, static_cast<std::uint8_t>(security_type())});
        awaiting_ = Awaiting::security_type;
    }
}

void Handshake::on_security_type(int type)
{
    if (type != security_type())
        fail("that security type was not offered");
    if (passwords_) {
        challenge_ = dix::random_cookie();
        challenge_.resize(Passwords::challenge_size);
        stream_.send(bytes_of(challenge_));
    } else if (minor_version_ == 8) {
        send_word(0);
    }
    awaiting_ = passwords_ ? Awaiting::response : Awaiting::client_init;
}

void Handshake::on_response(std::string_view response)
{
    const auto rights = passwords_->check(challenge_, response);
    if (!rights)
        fail("wrong password");
    rights_ = *rights;
    send_word(0);
    awaiting_ = Awaiting::client_init;
}

void Handshake::send_word(std::uint32_t word)
{
    os::ByteQueue message;
    put32(message, word);
    stream_.send(message.bytes());
}

void Handshake::fail(const std::string& reason)
{
    os::ByteQueue message;
    put32(message, 1);
    if (minor_version_ == 8) {
        put32(message, reason.size());
        put(message, bytes_of(reason));
    }
    stream_.send(message.bytes());
    throw ProtocolError{reason};
}

} // namespace remote
