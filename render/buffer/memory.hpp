#pragma once

#include "os/handle.hpp"
#include "os/signal.hpp"

#include <boost/smart_ptr/intrusive_ptr.hpp>
#include <boost/smart_ptr/intrusive_ref_counter.hpp>
#include <cstdint>

namespace os {
class EventLoop;
} // namespace os

namespace render {

struct DmaBuf;

enum class Access { read, write };

/// Owns the bytes behind a buffer. The buffer and each of its mappings hold a reference. Every drawing takes one, so
/// the count is not atomic, and only the main thread may change it.
class Memory : public boost::intrusive_ref_counter<Memory, boost::thread_unsafe_counter>, os::Pinned {
public:
    virtual ~Memory() = default;

    /// Returns the dma-buf that the bytes are in, or null for ordinary memory. The other virtual functions are called
    /// only for a dma-buf.
    const DmaBuf* dmabuf() const { return dmabuf_; }

    /// Makes the CPU's caches agree with the GPU's. Returns whether end_access() must follow.
    virtual bool begin_access(Access) { return false; }
    virtual void end_access(Access) {}
    /// Returns whether a GPU has unfinished drawing here.
    virtual bool is_being_drawn() const { return false; }
    /// Calls back once, when that drawing is finished.
    [[nodiscard]] virtual os::Subscription await_drawing(os::EventLoop&, const std::function<void()>&) { return {}; }

protected:
    explicit Memory(std::uint8_t* first_row, const DmaBuf* dmabuf = nullptr) : first_row_{first_row}, dmabuf_{dmabuf} {}

private:
    friend class Mapping;

    std::uint8_t* first_row_;
    const DmaBuf* dmabuf_;
};

using MemoryRef = boost::intrusive_ptr<Memory>;

} // namespace render
