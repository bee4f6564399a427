#pragma once

#include "dix/server.hpp"
#include "src/extensions/present/events.hpp"
#include "src/extensions/present/frame_clock.hpp"
#include "src/extensions/quota.hpp"
#include "src/extensions/sync/fence.hpp"

namespace extensions::present {

/// Describes new contents for a window.
struct Update {
    std::shared_ptr<dix::Pixmap> pixmap;
    /// These say where the pixmap's corner goes, and what is copied, both in the window's coordinates.
    render::Point corner;
    render::Region area;
    dix::Charge charge;
    os::Weak<sync::Fence> wait_fence;
    os::Weak<sync::Fence> idle_fence;
};

/// Holds what one Pixmap or NotifyMSC request asks for.
struct Operation {
    struct Notice {
        os::Weak<dix::Window> window;
        std::uint32_t serial;
    };

    os::Weak<dix::Client> client;
    xp::CompleteKind kind;
    /// The first is the request's own window, and the rest are those that are told too.
    std::vector<Notice> notices;
    /// This is empty for NotifyMSC, and once a later update has made this one pointless.
    std::optional<Update> update;

    dix::Window* window() const { return notices.front().window.get(); }
};

/// Carries out one window's operations when their frame has come, their fence is triggered and the GPU is done.
class Queue : os::Pinned {
public:
    explicit Queue(const dix::Window& window)
        : loop_{window.server().loop},
          clock_{window, [this] { run(); }},
          waiter_{window.server().dispatcher.holds, [this] { run(); }}
    {}

    FrameClock& clock() { return clock_; }

    /// Queues an operation for a frame. Throws BadAlloc if the client has too many waiting.
    void add(std::uint64_t msc, Operation operation);
    /// Drops the operations whose client is gone.
    void prune();

private:
    using Waiting = Quota<Operation, 1024>;

    struct Entry {
        Operation operation;
        Waiting quota;
        /// This is set until the fence is released.
        os::Subscription fence;
        /// This is set while the entry waits for the GPU.
        os::Subscription drawing;
    };

    void skip_covered(std::uint64_t msc, const Operation& later);
    /// Returns a callback that ends the subscription and has the queue run again.
    std::function<void()> ending(os::Subscription& wait);
    void run();

    os::EventLoop& loop_;
    FrameClock clock_;
    /// A frame waits here while a paused request holds its pixmap or its window.
    dix::Waiter waiter_;
    std::multimap<std::uint64_t, Entry> entries_;
};

} // namespace extensions::present
