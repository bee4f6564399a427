#include "dix/protocol/reader.hpp"

#include "dix/protocol/xproto.hpp"

namespace wire {

void Reader::fail_length()
{
    throw x::BadLength{};
}

void Reader::fail_value() const
{
    throw x::BadValue{bad_value_.value_or(0)};
}

} // namespace wire
