#include "src/extensions/sync/fence.hpp"

extern "C" {
#include <X11/xshmfence.h>
}

namespace extensions::sync {
namespace {

/// A client triggers a shared fence through a futex, which an event loop cannot wait for.
constexpr std::chrono::milliseconds shared_fence_interval{4};

} // namespace

bool Fence::is_triggered() const
{
    return shared_ ? xshmfence_query(shared_->state()) != 0 : triggered_;
}

void Fence::reset()
{
    triggered_ = false;
    if (shared_)
        xshmfence_reset(shared_->state());
}

void Fence::trigger()
{
    triggered_ = true;
    if (shared_)
        xshmfence_trigger(shared_->state());
    released_.emit();
}

os::Subscription Fence::await(std::function<void()> callback)
{
    if (shared_ && !shared_->poll.running())
        shared_->poll.start(shared_fence_interval);
    return released_.subscribe(std::move(callback));
}

bool Fence::share_through(os::EventLoop& loop, os::Fd file)
{
    auto shared = std::make_unique<Shared>(loop, *this);
    // The library's own mapping would not survive a client that truncates the file.
    shared->memory = os::SharedMemory::map(file, true);
    if (!shared->memory)
        return false;
    // This first call loads the library, so that no later one can fail.
    xshmfence_query(shared->state());
    shared->file = std::move(file);
    shared_ = std::move(shared);
    if (triggered_)
        xshmfence_trigger(shared_->state());
    poll();
    return true;
}

void Fence::poll()
{
    if (is_triggered())
        released_.emit();
    else if (released_.has_listeners())
        shared_->poll.start(shared_fence_interval);
}

} // namespace extensions::sync
