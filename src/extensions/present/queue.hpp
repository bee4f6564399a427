#pragma once

#include "src/extensions/present/events.hpp"
#include "src/extensions/present/frame_clock.hpp"
#include "src/extensions/sync/fence.hpp"

namespace extensions::present {

/// New contents for a window.
struct Update {
    std::shared_ptr<const dix::Pixmap> pixmap;
    /// Where the pixmap's corner goes, and what is copied, both in the window's coordinates.
    render::Point corner;
    render::Region area;
    os::Weak<sync::Fence> wait_fence;
    os::Weak<sync::Fence> idle_fence;
};

/// What one Pixmap or NotifyMSC request asks for.
struct Operation {
    struct Notice {
        os::Weak<dix::Window> window;
        std::uint32_t serial;
    };

    os::Weak<dix::Client> client;
    xp::CompleteKind kind;
    /// The first is the request's own window, and the rest are those that are told too.
    std::vector<Notice> notices;
    /// Empty for NotifyMSC, and once a later update has made this one pointless.
    std::optional<Update> update;

    dix::Window* window() const { return notices.front().window.get(); }
};

/// Carries out operations when their frame has come and their fence is triggered.
class Queue : os::Pinned {
public:
    explicit Queue(os::EventLoop& loop) : clock_{loop, [this] { run(); }} {}

    const FrameClock& clock() const { return clock_; }

    /// Throws BadAlloc if the client has too many waiting.
    void add(std::uint64_t msc, Operation operation);
    /// Drops those whose client or window is gone.
    void prune();

private:
    struct Entry {
        Operation operation;
        /// Counts towards its client's limit.
        std::shared_ptr<void> ticket;
        /// Set until the fence is released.
        os::Subscription fence;
    };

    void skip_covered(std::uint64_t msc, const Operation& later);
    void run();

    FrameClock clock_;
    std::multimap<std::uint64_t, Entry> entries_;
};

} // namespace extensions::present
