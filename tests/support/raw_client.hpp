#pragma once

#include "tests/support/server.hpp"

#include <bit>
#include <cstdint>
#include <initializer_list>

namespace test {

/// A number with a size on the wire, or bytes as they are.
struct Field {
    std::uint32_t value = 0;
    int size = 0;
    std::string bytes;
};

inline Field u8(std::uint32_t value)
{
    return {value, 1};
}
inline Field u16(std::uint32_t value)
{
    return {value, 2};
}
inline Field u32(std::uint32_t value)
{
    return {value, 4};
}
inline Field raw(std::string bytes)
{
    return {0, 0, std::move(bytes)};
}

/// A reply, an event, an error, or the answer to connection set-up.
struct Message {
    std::string bytes;
    std::endian order;

    std::uint32_t number(std::size_t offset, int size) const;
    int kind() const { return static_cast<int>(number(0, 1)); }
    /// 0 if it is no error.
    int error_code() const { return kind() == 0 ? static_cast<int>(number(1, 1)) : 0; }
    int sequence() const { return static_cast<int>(number(2, 2)); }
};

/// A client that writes the bytes itself: for the other byte order, and for what no library would send.
/// It shares no code with the server's wire layer.
class RawClient {
public:
    enum class Transport { abstract, path, ipv4, ipv6 };

    /// Connects, but sends nothing. Throws if nothing listens.
    explicit RawClient(int display, std::endian order = std::endian::little, Transport transport = Transport::abstract);

    void send_setup(const std::string& protocol = "", const std::string& secret = "", int major_version = 11) const;
    Message receive_setup();
    /// Both of these. Returns the reason for a refusal, or nothing.
    std::string set_up(const std::string& protocol = "", const std::string& secret = "");

    std::uint32_t root() const { return root_; }
    std::uint32_t new_id() { return ++last_id_; }

    std::string encode(std::initializer_list<Field> fields) const;
    /// A request, padded, with its length filled in.
    std::string request(int opcode, int header_byte, std::initializer_list<Field> fields = {}) const;
    void send(const std::string& bytes) const;
    void send(int opcode, int header_byte, std::initializer_list<Field> fields = {}) const
    {
        send(request(opcode, header_byte, fields));
    }
    /// Sends what the socket takes without waiting, and returns how much that was.
    std::size_t offer(const std::string& bytes) const;

    Message receive() const;
    /// Returns whether the server has sent anything that has not been read.
    bool has_input() const;
    /// Tells the server that no more requests will come. Replies can still be read.
    void finish() const;
    /// Makes a round trip, and returns all that came before its reply.
    std::vector<Message> sync() const;
    int opcode_of(const std::string& extension) const;
    /// Reads to the end. Returns false if the server keeps the connection open.
    bool is_closed_by_server() const;

private:
    std::string read(std::size_t count) const;

    os::Fd socket_;
    std::endian order_;
    std::uint32_t root_ = 0;
    std::uint32_t last_id_ = 0;
};

} // namespace test
