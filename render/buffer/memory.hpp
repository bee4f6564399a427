#pragma once

#include "os/handle.hpp"
#include "os/signal.hpp"
#include "render/buffer/deferred_fill.hpp"

#include <boost/smart_ptr/intrusive_ptr.hpp>
#include <boost/smart_ptr/intrusive_ref_counter.hpp>
#include <cstdint>

namespace os {
class EventLoop;
} // namespace os

namespace render {

struct DmaBuf;
class Region;

enum class Access { read, write };

/// Keeps the CPU's view of a buffer in agreement with a GPU's. Only a buffer that a GPU uses has one.
class Coherence : os::Pinned {
public:
    virtual ~Coherence() = default;

    /// Brings an area of the CPU's view up to date, for a mapping.
    virtual void begin_access(const Region& area, Access access) = 0;
    /// Ends a mapping, which has read or written only within the box. It must not throw.
    virtual void end_access(const Box& box, Access access) = 0;

    /// Returns the dma-buf through which others reach the pixels, or null if there is none.
    virtual const DmaBuf* dmabuf() const = 0;
    /// Returns whether a client's GPU may have unfinished drawing here.
    virtual bool is_being_drawn() const { return false; }
    /// Calls back once, when that drawing is finished.
    [[nodiscard]] virtual os::Subscription await_drawing(os::EventLoop&, const std::function<void()>&) { return {}; }
};

/// Says whether anything but the server reaches a buffer's bytes, as a client does those of a shared memory pixmap.
/// Only the pixels of private memory can have a second copy on a GPU.
enum class Privacy { is_private, is_shared };

/// Owns the bytes behind a buffer. The buffer and each of its mappings hold a reference. Every drawing takes one, so
/// the count is not atomic, and only the main thread may change it.
class Memory : public boost::intrusive_ref_counter<Memory, boost::thread_unsafe_counter>, os::Pinned {
public:
    virtual ~Memory() = default;

    const Privacy privacy;
    std::unique_ptr<Coherence> coherence;

protected:
    Memory(std::uint8_t* bytes, Privacy privacy_of_bytes) : privacy{privacy_of_bytes}, first_row_{bytes} {}

private:
    friend class Buffer;
    friend class Mapping;

    std::uint8_t* const first_row_;
    bool may_defer_ = false;
    /// No fill is pending in memory that has a coherence.
    DeferredFill fill_;
};

using MemoryRef = boost::intrusive_ptr<Memory>;

} // namespace render
