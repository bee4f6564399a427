#pragma once

#include "os/handle.hpp"

#include <functional>
#include <memory>

namespace os {

/// Runs jobs on a stack of its own, so that one can stop halfway and go on later. It is all one thread.
/// Destroying a fiber unwinds the job that is paused on it, with an exception that is no std::exception.
class Fiber : Pinned {
public:
    /// Throws std::bad_alloc.
    Fiber();
    ~Fiber();

    /// Both return when the job pauses or ends, and pass on what it throws.
    void start(std::function<void()> job);
    void resume();
    bool is_paused() const;

    /// Pauses the job. Only the job may call this, and not while it handles an exception or is unwound by one.
    void pause();

private:
    class Switch;
    std::unique_ptr<Switch> switch_;
};

} // namespace os
