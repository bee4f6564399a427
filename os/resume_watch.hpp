#pragma once

#include "os/event_loop.hpp"

namespace os {

/// Calls back when the machine has woken from sleep.
class ResumeWatch : Pinned {
public:
    ResumeWatch(EventLoop& loop, std::function<void()> callback);

private:
    void arm() const;

    Fd timer_;
    Clock::duration time_asleep_;
    Watch watch_;
};

} // namespace os
