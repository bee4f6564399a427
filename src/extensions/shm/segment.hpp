#pragma once

#include "dix/dispatch/client.hpp"
#include "dix/protocol/shm.hpp"
#include "os/shared_memory.hpp"

namespace extensions::shm {

/// Represents memory that a client shares with the server. The client can change it at any moment, so it is good for
/// pixels only.
class Segment : public dix::Resource {
public:
    static constexpr dix::ResourceType type{x::shm::BadSeg::number};

    Segment(x::Id id, std::shared_ptr<os::SharedMemory> memory, bool writable)
        : Resource{type, id}, memory_{std::move(memory)}, writable_{writable}
    {}

    std::uint64_t footprint() const override { return dix::Charge::for_kernel_object; }
    std::size_t size() const { return memory_->bytes().size(); }

    /// Returns part of the segment. Throws BadValue if the offset is outside the segment or not a multiple of four, and
    /// BadAccess if the bytes do not fit.
    wire::Bytes bytes(std::uint32_t offset, wire::Count count) const { return part(offset, count); }
    /// Works like bytes(), and also throws BadAccess for a read-only segment.
    std::span<std::uint8_t> writable_bytes(std::uint32_t offset, wire::Count count) const;
    /// These make the checks that need no length, which X.Org makes before it looks at the image.
    void require_offset(std::uint32_t offset) const { part(offset, 0); }
    void require_writable(std::uint32_t offset) const { writable_bytes(offset, 0); }
    /// Returns writable bytes that stay valid when the segment is detached.
    std::shared_ptr<std::uint8_t> share(std::uint32_t offset, wire::Count count) const;

    /// Tells a client that its running request has finished with the image at `offset`.
    void send_completion(dix::Client& client, x::Id drawable, std::uint32_t offset) const;

private:
    std::span<std::uint8_t> part(std::uint32_t offset, wire::Count count) const;

    std::shared_ptr<os::SharedMemory> memory_;
    bool writable_;
};

} // namespace extensions::shm
