#include "dix/protocol/writer.hpp"

#include "dix/protocol/over_limit.hpp"
#include "dix/protocol/xproto.hpp"

namespace wire {

FieldWriter Writer::fields(Count size)
{
    std::uint8_t* const first = output_.extend(size);
    std::fill_n(first, size, 0);
    return {first, order_};
}

FieldWriter Writer::header(int code)
{
    const FieldWriter added = fields(8);
    added.store<std::uint8_t>(0, code);
    added.store<std::uint16_t>(2, sequence_);
    return added;
}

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
