#pragma once

#include "dix/dispatch/claims.hpp"
#include "os/event_loop.hpp"
#include "os/weak.hpp"

namespace dix {

class Client;
class HoldTable;

/// What one paused request holds.
struct HeldClaims : os::Trackable {
    explicit HeldClaims(Client& holder) : client{holder} {}

    Client& client;
    Claims claims;
    /// Set when something has drawn on these pixels without waiting, which is a bug.
    bool is_violated = false;
};

/// Something that has to wait while a paused request holds what it needs: a client's next request, a client's
/// close-down, or an action of the server's own.
class Waiter : os::Pinned {
public:
    /// `retry` is called, between two requests, when what was waited for may have become free.
    Waiter(HoldTable& table, std::function<void()> retry, const Client* client = nullptr)
        : table_{table}, retry_{std::move(retry)}, client_{client}
    {}
    ~Waiter() { stop(); }

    /// Returns whether an action may go ahead now. If not, it starts to wait. `claim(claims)` lists what the action
    /// needs, and is called only while some request is paused.
    bool admit(const auto& claim);
    bool is_waiting() const { return since_ && !is_woken_; }
    void stop()
    {
        if (since_)
            leave();
    }

private:
    friend class HoldTable;

    struct Blocker {
        os::Weak<HeldClaims> held;
        /// This only identifies the client, which may be gone.
        const Client* client;
        os::Clock::time_point deadline;
    };

    bool admit_claims(Claims claims);
    /// Returns whether a client that has held this waiter up must let it go first, before using `claims`.
    bool has_precedence(const Client* client, const Claims& claims) const;
    void leave();

    HoldTable& table_;
    std::function<void()> retry_;
    const Client* client_;
    std::optional<os::Clock::time_point> since_;
    bool is_woken_ = false;
    bool is_to_wake_ = false;
    Claims claims_;
    std::vector<Blocker> blockers_;
};

/// Knows what the paused requests hold, and who waits for them.
///
/// A paused request takes its place in the serial order of requests when it starts. It has its own copies of the state
/// that it uses, so others may change that. Only what it has claimed makes them wait.
class HoldTable : os::Pinned {
public:
    /// A request may keep another waiting for `longest_wait`.
    explicit HoldTable(std::chrono::milliseconds longest_wait) : longest_wait_{longest_wait} {}
    /// Waiters may outlive the table, as long as they ask it nothing more.
    ~HoldTable();

    bool is_empty() const { return held_.empty(); }
    void add(HeldClaims& held) { held_.push_back(&held); }
    void remove(HeldClaims& held);
    /// Returns whether a request has kept someone waiting for too long.
    bool is_overdue(const HeldClaims& held) const;

    /// Returns whether anyone is waiting for something that may now be free.
    bool has_news() const { return has_news_; }
    /// Lets the waiters try again, the oldest first. No request may be running.
    void wake_waiters();

    /// Checks a finished drawing against the claims, so that a writer which failed to wait does not go unnoticed.
    void note_drawn(const render::Canvas& canvas, const render::Box& box);

private:
    friend class Waiter;

    std::chrono::milliseconds longest_wait_;
    std::vector<HeldClaims*> held_;
    /// The oldest comes first.
    std::vector<Waiter*> waiters_;
    bool has_news_ = false;
};

bool Waiter::admit(const auto& claim)
{
    if (table_.is_empty()) {
        stop();
        return true;
    }
    Claims claims;
    claim(claims);
    return admit_claims(std::move(claims));
}

} // namespace dix
