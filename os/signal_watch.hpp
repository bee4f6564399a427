#pragma once

#include "os/event_loop.hpp"

#include <initializer_list>

namespace os {

/// Receives POSIX signals in the event loop. They stay blocked afterwards, so a late one cannot cut a shutdown short.
class SignalWatch {
public:
    SignalWatch(EventLoop& loop, std::initializer_list<int> signals, std::function<void(int)> callback);

private:
    Fd descriptor_;
    Watch watch_;
};

} // namespace os
