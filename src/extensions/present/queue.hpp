#pragma once

#include "dix/server.hpp"
#include "src/extensions/present/frame_clock.hpp"
#include "src/extensions/present/update.hpp"
#include "src/extensions/quota.hpp"

#include <list>

namespace extensions::present {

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
    /// This is true if the client does not want to wait for a vblank.
    bool is_immediate = false;
};

/// Carries out one window's operations when their frame has come, their fence is triggered and the GPU is done.
///
/// A monitor displays at each vblank what was drawn before it. So for a window on a monitor, an update is carried out
/// during the frame before its own, and is complete when the monitor displays it.
class Queue : public os::Trackable {
public:
    explicit Queue(dix::Window& window)
        : window_{window},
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
        /// This is set until the client says that the pixmap is ready.
        os::Subscription fence;
        /// This is set while the entry waits for the GPU.
        os::Subscription drawing;
    };

    /// Describes an operation that has been carried out, and is on its way to the monitor.
    struct Showing {
        Operation operation;
        xp::CompleteMode mode;
        std::uint64_t msc;
        /// This is set until the monitor displays it.
        os::Subscription frame;
    };

    /// Holds an update whose pixmap the screen has borrowed, for as long as `lease` lives.
    struct Flipped {
        Update update;
        std::weak_ptr<const render::Buffer> lease;
        /// This is where on the screen it was lent.
        render::Box box;
        /// At this frame the loan is ended, if nothing has ended it before.
        std::uint64_t end_msc;
    };

    void skip_covered(std::uint64_t msc, const Operation& later);
    /// Returns a callback that ends the subscription and has the queue run again.
    std::function<void()> ending(os::Subscription& wait);
    bool is_shown_late(const Operation& operation) const;
    void run();
    /// Returns false if an entry has to wait, and all that follow it.
    bool run_due_entries(FrameClock::Frame frame);
    void sleep_until_due(bool may_go_on);
    void carry_out(Operation operation, std::uint64_t msc, FrameClock::Frame frame);
    xp::CompleteMode show(Update update, bool is_immediate, std::uint64_t msc);
    /// Lends the buffer to the screen. The result has expired if the renderer has copied it instead.
    std::weak_ptr<const render::Buffer> lend(const render::BufferRef& buffer);
    void end_loan(Flipped& flipped);
    /// A pixmap must become idle when a later one is shown, even if that does not cover it. A new loan is to take the
    /// place of any in `box`.
    void end_loans_except_in(const render::Box& box);
    void finish_showing(FrameClock::Frame frame);

    dix::Window& window_;
    FrameClock clock_;
    /// A frame waits here while a paused request holds its pixmap or its window.
    dix::Waiter waiter_;
    std::multimap<std::uint64_t, Entry> entries_;
    std::optional<Showing> showing_;
    std::list<Flipped> flipped_;
};

} // namespace extensions::present
