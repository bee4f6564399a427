#include "os/event_loop.hpp"

#include "os/cpu.hpp"
#include "os/out_of_memory.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <limits>
#include <span>

#include <sys/epoll.h>

namespace os {
namespace {

constexpr std::chrono::microseconds longest_linger{60};
/// Lingering takes more CPU time than sleeping does. A toolkit makes a dozen round trips for a frame and then draws, so
/// only a longer run of short waits shows that the server is what a program waits for.
constexpr int short_waits_before_lingering = 32;

} // namespace

EventLoop::EventLoop()
    : epoll_{checked(::epoll_create1(EPOLL_CLOEXEC), "epoll_create1")},
      abstentions_{has_second_core() ? 0 : std::numeric_limits<int>::max()}
{}

// A client that waits for a reply sends its next request at once. Being woken for that would double the round trip,
// and a client in a burst would pay for waking the server at each write.
// Where clients are slower, or have no core to run on meanwhile, this soon gives up.
bool EventLoop::linger(const auto& poll)
{
    constexpr int greatest_penalty = 256;
    if (abstentions_ > 0) {
        --abstentions_;
        return false;
    }
    const bool was_worth_it = spin_until(poll, longest_linger);
    abstentions_ = was_worth_it ? 0 : penalty_;
    penalty_ = was_worth_it ? penalty_ / 2 : std::min(2 * penalty_ + 1, greatest_penalty);
    return was_worth_it;
}

void EventLoop::note_wait(bool was_short)
{
    short_waits_ = was_short ? std::min(short_waits_ + 1, 4 * short_waits_before_lingering) : short_waits_ / 2;
}

void EventLoop::run_once(Wait wait)
{
    std::array<epoll_event, 128> events;
    int count = 0;
    const auto poll = [&](int timeout = 0) {
        return (count = ::epoll_wait(epoll_.get(), events.data(), events.size(), timeout)) != 0;
    };
    if (wait == Wait::not_at_all) {
        poll();
    } else if (wait == Wait::expectantly && short_waits_ >= short_waits_before_lingering && linger(poll)) {
        note_wait(true);
    } else {
        const auto start = Clock::now();
        poll(timeout_ms());
        note_wait(Clock::now() - start < 2 * longest_linger);
    }
    if (count < 0 && errno != EINTR)
        throw_errno("epoll_wait");
    for (const epoll_event& event : std::span{events}.first(std::max(count, 0))) {
        const auto found = callbacks_.find(std::uint64_t{event.data.u64});
        if (found == callbacks_.end())
            continue;
        const auto callback = found->second;
        constexpr auto broken = EPOLLHUP | EPOLLERR;
        const Readiness ready{.read = (event.events & (EPOLLIN | broken)) != 0,
                              .write = (event.events & (EPOLLOUT | broken)) != 0,
                              .hang_up = (event.events & (EPOLLRDHUP | broken)) != 0};
        unless_out_of_memory([&] { (*callback)(ready); });
    }
    fire_timers();
}

int EventLoop::timeout_ms() const
{
    if (deadlines_.empty())
        return -1;
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadlines_.begin()->first - Clock::now());
    return static_cast<int>(std::clamp<std::int64_t>(left.count(), 0, std::numeric_limits<int>::max()));
}

void EventLoop::fire_timers()
{
    if (deadlines_.empty())
        return;
    // Strictly earlier, so that a timer which restarts itself with no delay waits for the next round.
    const auto now = Clock::now();
    while (!deadlines_.empty() && deadlines_.begin()->first < now) {
        Timer& timer = *deadlines_.begin()->second;
        timer.stop();
        const auto callback = timer.callback_;
        unless_out_of_memory(*callback);
    }
}

Watch::Watch(EventLoop& loop, int descriptor, std::function<void(Readiness)> callback)
    : loop_{loop}, descriptor_{descriptor}, token_{loop.next_token_++}
{
    loop_.callbacks_.emplace(token_, std::make_shared<std::function<void(Readiness)>>(std::move(callback)));
    try {
        set_interest({.read = true});
    } catch (...) {
        loop_.callbacks_.erase(token_);
        throw;
    }
}

Watch::~Watch()
{
    if (interest_ != Readiness{})
        ::epoll_ctl(loop_.epoll_.get(), EPOLL_CTL_DEL, descriptor_, nullptr);
    loop_.callbacks_.erase(token_);
}

void Watch::set_interest(Readiness interest)
{
    if (interest == interest_)
        return;
    epoll_event event{.events = (interest.read ? EPOLLIN : 0U) | (interest.write ? EPOLLOUT : 0U) |
                                (interest.hang_up ? EPOLLRDHUP : 0U),
                      .data = {.u64 = token_}};
    int operation = EPOLL_CTL_MOD;
    if (interest == Readiness{})
        operation = EPOLL_CTL_DEL;
    else if (interest_ == Readiness{})
        operation = EPOLL_CTL_ADD;
    checked(::epoll_ctl(loop_.epoll_.get(), operation, descriptor_, &event), "epoll_ctl");
    interest_ = interest;
}

Timer::Timer(EventLoop& loop, std::function<void()> callback)
    : loop_{loop},
      callback_{std::make_shared<std::function<void()>>(std::move(callback))},
      entry_{loop.deadlines_.extract(loop.deadlines_.emplace(Clock::time_point{}, this))}
{}

void Timer::start(Clock::duration delay)
{
    stop();
    entry_.key() = Clock::now() + delay;
    deadline_ = loop_.deadlines_.insert(std::move(entry_));
}

void Timer::stop()
{
    if (deadline_)
        entry_ = loop_.deadlines_.extract(*deadline_);
    deadline_.reset();
}

} // namespace os
