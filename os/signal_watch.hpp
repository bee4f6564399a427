#pragma once

#include "os/event_loop.hpp"

#include <initializer_list>

namespace os {

/// Receives POSIX signals in the event loop. They stay blocked afterwards, so a late one cannot cut a shutdown short.
class SignalWatch : Pinned {
public:
    SignalWatch(EventLoop& loop, std::initializer_list<int> signals, std::function<void(int)> callback);

    /// Returns, during the callback, whether the signal came from a key such as Ctrl+C, and so went to the whole
    /// process group.
    bool is_from_terminal() const { return is_from_terminal_; }

private:
    Fd descriptor_;
    Watch watch_;
    bool is_from_terminal_ = false;
};

} // namespace os
