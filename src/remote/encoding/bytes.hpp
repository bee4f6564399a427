#pragma once

#include "os/bulk_copy.hpp"
#include "os/byte_queue.hpp"
#include "render/region/geometry.hpp"

#include <stdexcept>
#include <string_view>

/// RFB's numbers are big-endian, and its messages have no alignment.
namespace remote {

using Bytes = std::span<const std::uint8_t>;

/// Reports a peer that has broken the protocol, or that is refused. Its connection is closed.
class ProtocolError : public std::runtime_error {
    using runtime_error::runtime_error;
};

inline Bytes bytes_of(std::string_view text)
{
    return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

inline std::string_view text_of(Bytes bytes)
{
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

inline void put(os::ByteQueue& out, Bytes bytes)
{
    os::bulk_copy(bytes, out.extend(bytes.size()));
}

inline void put8(os::ByteQueue& out, std::uint32_t value)
{
    *out.extend(1) = value & 0xff;
}

inline void put16(os::ByteQueue& out, std::uint32_t value)
{
    put8(out, value >> 8);
    put8(out, value);
}

inline void put32(os::ByteQueue& out, std::uint32_t value)
{
    put16(out, value >> 16);
    put16(out, value);
}

/// Reads fields in turn. Throws ProtocolError at the end of the bytes.
class FieldReader {
public:
    explicit FieldReader(Bytes bytes) : rest_{bytes} {}

    std::size_t remaining() const { return rest_.size(); }
    Bytes take(std::size_t count)
    {
        if (count > rest_.size())
            throw ProtocolError{"a message is cut short"};
        const Bytes taken = rest_.first(count);
        rest_ = rest_.subspan(count);
        return taken;
    }
    int u8() { return take(1)[0]; }
    int u16()
    {
        const Bytes two = take(2);
        return two[0] << 8 | two[1];
    }
    std::uint32_t u32()
    {
        const std::uint32_t high = u16();
        return high << 16 | u16();
    }

private:
    Bytes rest_;
};

} // namespace remote
