#pragma once

#include "dix/protocol/sync.hpp"
#include "dix/resource/resource.hpp"
#include "os/signal.hpp"

namespace extensions::sync {

/// Drawing is done by the time that its request ends, so a fence is triggered as soon as that is asked for.
class Fence : public dix::Resource {
public:
    static constexpr dix::ResourceType type{x::sync::BadFence::number};

    Fence(x::Id id, bool triggered) : Resource{type, id}, triggered_{triggered} {}

    bool is_triggered() const { return triggered_; }
    void reset() { triggered_ = false; }
    void trigger()
    {
        if (!std::exchange(triggered_, true))
            released.emit();
    }
    void retire() override { released.emit(); }

    /// There is nothing to wait for any more: it has been triggered or destroyed.
    os::Signal<> released;

private:
    bool triggered_;
};

} // namespace extensions::sync
