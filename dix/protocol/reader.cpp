#include "dix/protocol/reader.hpp"

#include "dix/protocol/xproto.hpp"

namespace wire {

void Reader::fail_length()
{
    throw x::BadLength{};
}

void Reader::fail_value(std::uint32_t value)
{
    throw x::BadValue{value};
}

} // namespace wire
