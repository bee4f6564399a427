#pragma once

#include "dix/protocol/sync.hpp"
#include "dix/resource/resource.hpp"
#include "os/event_loop.hpp"
#include "os/shared_memory.hpp"
#include "os/signal.hpp"

struct xshmfence;

namespace extensions::sync {

/// Implements a SYNC fence. Drawing is complete when its request ends, so a fence is triggered as soon as a client asks
/// for that.
class Fence : public dix::Resource {
public:
    static constexpr dix::ResourceType type{x::sync::BadFence::number};

    Fence(x::Id id, bool triggered) : Resource{type, id}, triggered_{triggered} {}

    bool is_triggered() const;
    void reset();
    void trigger();
    void retire() override { released_.emit(); }

    /// Calls `callback` when the fence is triggered or destroyed.
    [[nodiscard]] os::Subscription await(std::function<void()> callback);

    /// Moves the fence's state into a libxshmfence file, where clients can read and change it. Returns false if the
    /// file cannot be mapped.
    bool share_through(os::EventLoop& loop, os::Fd file);
    /// Returns the fence's libxshmfence file, or null if the fence is not shared.
    const os::Fd* shared_file() const { return shared_ ? &shared_->file : nullptr; }

private:
    struct Shared {
        Shared(os::EventLoop& loop, Fence& fence) : poll{loop, [&fence] { fence.poll(); }} {}
        xshmfence* state() const { return reinterpret_cast<xshmfence*>(memory->bytes().data()); }

        os::Fd file;
        std::shared_ptr<os::SharedMemory> memory;
        os::Timer poll;
    };

    void poll();

    bool triggered_;
    std::unique_ptr<Shared> shared_;
    os::Signal<> released_;
};

} // namespace extensions::sync
