#include "dix/dispatch/hold_table.hpp"

#include "os/out_of_memory.hpp"

namespace dix {

bool Waiter::admit_claims(Claims claims)
{
    const auto now = os::Clock::now();
    // Without the second bound, a stream of new clients could each take their turn at holding it up.
    const auto deadline = std::min(now + table_.longest_wait_, since_.value_or(now) + 2 * table_.longest_wait_);
    bool must_wait = false;
    for (HeldClaims* held : table_.held_) {
        if (!claims.conflicts_with(held->claims))
            continue;
        must_wait = true;
        if (std::ranges::none_of(blockers_, [&](const Blocker& known) { return known.held == held; }))
            blockers_.push_back({held, &held->client, deadline});
    }
    const std::span older{table_.waiters_.begin(), std::ranges::find(table_.waiters_, this)};
    if (!must_wait &&
        std::ranges::none_of(older, [&](const Waiter* each) { return each->has_precedence(client_, claims); })) {
        stop();
        return true;
    }
    if (!since_)
        table_.waiters_.push_back(this);
    since_ = since_.value_or(now);
    is_woken_ = false;
    claims_ = std::move(claims);
    return false;
}

bool Waiter::has_precedence(const Client* client, const Claims& claims) const
{
    const auto is_holding = [](const Blocker& blocker) { return static_cast<bool>(blocker.held); };
    return is_waiting() && std::ranges::any_of(blockers_, is_holding) &&
           std::ranges::count(blockers_, client, &Blocker::client) > 0 && claims.conflicts_with(claims_);
}

void Waiter::leave()
{
    std::erase(table_.waiters_, this);
    table_.has_news_ |= !is_woken_ && !table_.waiters_.empty();
    since_.reset();
    is_to_wake_ = false;
    claims_ = {};
    blockers_.clear();
}

HoldTable::~HoldTable()
{
    for (Waiter* waiter : waiters_)
        waiter->since_.reset();
}

void HoldTable::remove(HeldClaims& held)
{
    std::erase(held_, &held);
    has_news_ = !waiters_.empty();
}

bool HoldTable::is_overdue(const HeldClaims& held) const
{
    if (waiters_.empty())
        return false;
    const auto is_late = [&, now = os::Clock::now()](const Waiter::Blocker& blocker) {
        return blocker.held == &held && now >= blocker.deadline;
    };
    return std::ranges::any_of(waiters_, [&](const Waiter* waiter) {
        return waiter->is_waiting() && std::ranges::any_of(waiter->blockers_, is_late);
    });
}

void HoldTable::wake_waiters()
{
    has_news_ = false;
    for (Waiter* waiter : waiters_)
        waiter->is_to_wake_ = true;
    // A retry can add and remove waiters.
    for (auto next = waiters_.begin(); next != waiters_.end();
         next = std::ranges::find_if(waiters_, &Waiter::is_to_wake_)) {
        Waiter& waiter = **next;
        waiter.is_to_wake_ = false;
        waiter.is_woken_ = true;
        os::unless_out_of_memory(waiter.retry_);
        // A client tries again in its next turn. Anything else has done so, and may have had nothing left to ask for.
        if (std::ranges::count(waiters_, &waiter) > 0 && !waiter.client_ && waiter.is_woken_)
            waiter.stop();
    }
}

void HoldTable::note_drawn(const render::Canvas& canvas, const render::Box& box)
{
    Claims drawn;
    drawn.add(canvas.buffer, (canvas.clip & box).translated(canvas.origin), render::Access::write);
    for (HeldClaims* held : held_)
        held->is_violated |= drawn.conflicts_with(held->claims);
}

} // namespace dix
