#include "src/extensions/shm/segment.hpp"

namespace extensions::shm {

std::span<std::uint8_t> Segment::part(std::uint32_t offset, wire::Count count) const
{
    const auto all = memory_->bytes();
    if (offset % 4 != 0 || offset > all.size())
        throw x::BadValue{offset};
    if (count > all.size() - offset)
        throw x::BadAccess{};
    return all.subspan(offset, count);
}

std::span<std::uint8_t> Segment::writable_bytes(std::uint32_t offset, wire::Count count) const
{
    const auto wanted = part(offset, count);
    if (!writable_)
        throw x::BadAccess{};
    return wanted;
}

std::shared_ptr<std::uint8_t> Segment::share(std::uint32_t offset, wire::Count count) const
{
    return {memory_, writable_bytes(offset, count).data()};
}

void Segment::send_completion(dix::Client& client, x::Id drawable, std::uint32_t offset) const
{
    const auto [major, minor] = client.opcodes();
    client.send(x::shm::CompletionEvent{drawable, minor, major, id(), offset});
}

} // namespace extensions::shm
