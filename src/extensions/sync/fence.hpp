#pragma once

#include "dix/protocol/sync.hpp"
#include "dix/resource/resource.hpp"
#include "os/event_loop.hpp"
#include "os/shared_memory.hpp"
#include "os/signal.hpp"

struct xshmfence;

namespace extensions::sync {

/// Drawing is done by the time that its request ends, so a fence is triggered as soon as that is asked for.
class Fence : public dix::Resource {
public:
    static constexpr dix::ResourceType type{x::sync::BadFence::number};

    Fence(x::Id id, bool triggered) : Resource{type, id}, triggered_{triggered} {}

    bool is_triggered() const;
    void reset();
    void trigger();
    void retire() override { released_.emit(); }

    /// Calls back when there is nothing to wait for any more: it has been triggered or destroyed.
    [[nodiscard]] os::Subscription await(std::function<void()> callback);

    /// Moves its state into a file of libxshmfence's, where clients can see and change it. Returns false if the file
    /// cannot be mapped.
    bool share_through(os::EventLoop& loop, os::Fd file);
    /// Null unless it is shared.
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
