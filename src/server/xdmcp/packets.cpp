#include "src/server/xdmcp/packets.hpp"

#include "dix/access/authority.hpp"
#include "dix/protocol/xproto.hpp"

#include <X11/Xdmcp.h>

namespace server::xdmcp {
namespace {

constexpr int header_size = 6;

class PacketWriter {
public:
    explicit PacketWriter(xdmOpCode opcode) { card16(XDM_PROTOCOL_VERSION).card16(opcode).card16(0); }

    PacketWriter& card8(unsigned value) { return put(XdmcpWriteCARD8, value); }
    PacketWriter& card16(unsigned value) { return put(XdmcpWriteCARD16, value); }
    PacketWriter& card32(unsigned value) { return put(XdmcpWriteCARD32, value); }
    PacketWriter& array8(const auto& bytes)
    {
        Packet copy(bytes.begin(), bytes.end());
        ARRAY8 array{static_cast<CARD16>(copy.size()), copy.data()};
        return put(XdmcpWriteARRAY8, &array);
    }

    Packet finish()
    {
        const int size = std::exchange(buffer_.pointer, header_size - 2);
        card16(size - header_size);
        return {storage_.begin(), storage_.begin() + size};
    }

private:
    PacketWriter& put(auto write, auto value)
    {
        if (!write(&buffer_, value))
            throw std::length_error{"an XDMCP packet is too long"};
        return *this;
    }

    Packet storage_ = Packet(XDM_MAX_MSGLEN);
    XdmcpBuffer buffer_{storage_.data(), XDM_MAX_MSGLEN, 0, 0};
};

/// Past the end it reads zeros, and remembers.
class PacketReader {
public:
    explicit PacketReader(std::span<const std::uint8_t> packet) : storage_(packet.begin(), packet.end()) {}

    CARD8 card8() { return get(XdmcpReadCARD8); }
    CARD16 card16() { return get(XdmcpReadCARD16); }
    CARD32 card32() { return get(XdmcpReadCARD32); }
    std::string array8()
    {
        ARRAY8 array = get(XdmcpReadARRAY8);
        std::string text(array.data, array.data + array.length);
        XdmcpDisposeARRAY8(&array);
        return text;
    }

    int remaining() { return XdmcpReadRemaining(&buffer_); }
    bool ended_exactly() { return !overran_ && remaining() == 0; }

private:
    template <class T>
    T get(int (*read)(XdmcpBufferPtr, T*))
    {
        T value{};
        overran_ = overran_ || !read(&buffer_, &value);
        return overran_ ? T{} : value;
    }

    Packet storage_;
    XdmcpBuffer buffer_{storage_.data(), static_cast<int>(storage_.size()), 0, static_cast<int>(storage_.size())};
    bool overran_ = false;
};

std::optional<Answer> read_body(PacketReader& in, int opcode)
{
    using enum Answer::Kind;
    Answer answer;
    switch (opcode) {
    case WILLING: answer.authentication_name = in.array8(); [[fallthrough]];
    case UNWILLING:
        answer.kind = opcode == WILLING ? willing : unwilling;
        in.array8(); // The host's name for itself.
        answer.status = in.array8();
        return answer;
    case ACCEPT:
        answer = {.kind = accept, .session = in.card32(), .authentication_name = in.array8()};
        answer.authentication_data = in.array8();
        answer.authorization_name = in.array8();
        answer.authorization_data = in.array8();
        return answer;
    case DECLINE:
        answer = {.kind = decline, .status = in.array8(), .authentication_name = in.array8()};
        answer.authentication_data = in.array8();
        return answer;
    case REFUSE: return Answer{.kind = refuse, .session = in.card32()};
    case FAILED: return Answer{.kind = failed, .session = in.card32(), .status = in.array8()};
    case ALIVE:
        answer = {.kind = alive, .is_running = in.card8() != 0};
        answer.session = in.card32();
        return answer;
    default: return std::nullopt;
    }
}

} // namespace

Packet query_packet(Search search, std::string_view authentication)
{
    const xdmOpCode opcode = search == Search::direct     ? QUERY
                             : search == Search::indirect ? INDIRECT_QUERY
                                                          : BROADCAST_QUERY;
    PacketWriter out{opcode};
    return (authentication.empty() ? out.card8(0) : out.card8(1).array8(authentication)).finish();
}

Packet request_packet(int display, std::span<const std::uint8_t> address, std::string_view authentication,
                      std::string_view challenge, std::string_view display_id)
{
    const auto family = static_cast<unsigned>(address.size() == 4 ? x::Family::internet : x::Family::internet6);

    PacketWriter out{REQUEST};
    out.card16(display).card8(1).card16(family).card8(1).array8(address);
    out.array8(authentication).array8(challenge);
    return out.card8(1).array8(dix::cookie_protocol).array8(display_id).finish();
}

Packet manage_packet(std::uint32_t session, int display, std::string_view display_class)
{
    return PacketWriter{MANAGE}.card32(session).card16(display).array8(display_class).finish();
}

Packet keep_alive_packet(std::uint32_t session, int display)
{
    return PacketWriter{KEEPALIVE}.card16(display).card32(session).finish();
}

std::optional<Answer> parse_answer(std::span<const std::uint8_t> packet)
{
    PacketReader in{packet};
    const int version = in.card16();
    const int opcode = in.card16();
    const int length = in.card16();
    if (version != XDM_PROTOCOL_VERSION || length != in.remaining())
        return std::nullopt;
    auto answer = read_body(in, opcode);
    return in.ended_exactly() ? answer : std::nullopt;
}

} // namespace server::xdmcp
