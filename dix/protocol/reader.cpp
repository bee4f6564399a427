#include "dix/protocol/reader.hpp"

#include "dix/protocol/xproto.hpp"

namespace wire {

os::Fd Reader::descriptor()
{
    if (!descriptors_ || descriptors_->empty())
        throw x::BadMatch{};
    os::Fd oldest = std::move(descriptors_->front());
    descriptors_->erase(descriptors_->begin());
    return oldest;
}

void Reader::fail_length()
{
    throw x::BadLength{};
}

void Reader::fail_value(std::uint32_t value)
{
    throw x::BadValue{value};
}

} // namespace wire
