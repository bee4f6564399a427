#pragma once

#include "os/event_loop.hpp"
#include "os/thread.hpp"

#include <exception>

namespace os {

/// Runs calls that block, one job at a time, away from the event loop. A thread exists only while there is a job.
class Worker : Pinned {
public:
    explicit Worker(EventLoop& loop);

    bool is_busy() const { return thread_.joinable(); }
    /// Runs `job` on a thread, and then `then` in the event loop. The worker must be idle. If the job throws, `then`
    /// still runs, and the exception goes on from there. Destroying the worker waits for the job, and skips `then`.
    void start(std::function<void()> job, std::function<void()> then);
    /// Waits for the job, if there is one, and runs its `then` at once.
    void finish();

private:
    Doorbell done_;
    Watch watch_;
    std::function<void()> job_;
    std::function<void()> then_;
    std::exception_ptr failure_;
    std::jthread thread_;
};

} // namespace os
