#include "dix/protocol/writer.hpp"

#include "dix/protocol/over_limit.hpp"
#include "dix/protocol/xproto.hpp"

namespace wire {

void Writer::descriptor(const os::Fd& original)
{
    if (!descriptors_.emplace_back(original.duplicate()))
        throw dix::OverLimit{"-lf"};
}

void Writer::finish_reply()
{
    constexpr std::size_t header_size = 32;
    if (size() < header_size)
        pad(header_size - size());
    align(4);
    patch<std::uint32_t>(4, (size() - header_size) / 4);
    finish();
}

void Writer::fail_count()
{
    throw x::BadImplementation{};
}

} // namespace wire
