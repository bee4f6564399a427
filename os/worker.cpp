#include "os/worker.hpp"

#include <system_error>

namespace os {

Worker::Worker(EventLoop& loop) : watch_{loop, done_.descriptor(), [this](Readiness) { finish(); }} {}

void Worker::start(std::function<void()> job, std::function<void()> then)
{
    job_ = std::move(job);
    then_ = std::move(then);
    try {
        thread_ = start_thread("worker", [this] {
            try {
                job_();
            } catch (...) {
                failure_ = std::current_exception();
            }
            done_.ring();
        });
    } catch (const std::system_error&) {
        // There is no room for another stack.
        throw std::bad_alloc{};
    }
}

void Worker::finish()
{
    if (!is_busy())
        return;
    thread_.join();
    done_.clear();
    job_ = nullptr;
    const std::exception_ptr failure = std::exchange(failure_, nullptr);
    std::exchange(then_, nullptr)();
    if (failure)
        std::rethrow_exception(failure);
}

} // namespace os
