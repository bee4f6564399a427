#pragma once

#include "os/fd.hpp"

#include <functional>
#include <thread>

namespace os {

/// Starts a thread that takes no signals but those of its own faults. The name, of at most 15 characters, shows in
/// `top` and in debuggers.
std::jthread start_thread(const char* name, std::function<void()> body);

/// Lets any thread wake one that polls. The descriptor is readable from ring() until clear().
class Doorbell {
public:
    Doorbell();

    int descriptor() const { return file_.get(); }
    void ring() const;
    void clear() const;

private:
    Fd file_;
};

} // namespace os
