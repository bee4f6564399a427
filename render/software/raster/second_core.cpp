#include "render/software/raster/second_core.hpp"

#include "os/cpu.hpp"
#include "os/scope_exit.hpp"
#include "os/thread.hpp"

#include <atomic>
#include <condition_variable>
#include <mutex>

namespace render::raster {
namespace {

/// Waking a thread takes as long as a job, so it pays only for jobs that follow each other as closely as this.
/// Between others, a client has work of its own for that core.
constexpr std::chrono::microseconds time_awake{15};

/// Sharing takes more CPU time in all, since half of the pixels move to the other core's cache. Programs draw a frame
/// with a few large jobs and then wait, so only a longer run of jobs shows that the server is what they wait for.
constexpr int jobs_before_sharing = 16;

/// A thread that sees nothing but pixels. It is offered the second half of each job, and never waited for unless it has
/// taken that.
class Worker {
public:
    Worker()
    {
        try {
            if (os::has_second_core())
                thread_ = os::start_thread("pixels", [this] { serve(); });
        } catch (const std::exception&) { // NOLINT(bugprone-empty-catch): offers are then never taken.
        }
    }

    ~Worker()
    {
        announce(State::ending);
        if (thread_.joinable())
            thread_.join();
    }

    void run(void (*work)(const void*, int), const void* job)
    {
        const os::ScopeExit note_end{[this] { last_end_ = std::chrono::steady_clock::now(); }};
        const bool follows = std::chrono::steady_clock::now() - last_end_ <= time_awake;
        jobs_in_run_ = follows ? std::min(jobs_in_run_ + 1, jobs_before_sharing) : std::max(jobs_in_run_ - 4, 0);
        if (!follows || jobs_in_run_ < jobs_before_sharing) {
            work(job, 1);
            return work(job, 0);
        }
        work_ = work;
        job_ = job;
        announce(State::offered);
        work(job, 0);
        if (claim(State::idle))
            return work(job, 1);
        const auto is_done = [this] { return state_ == State::idle; };
        while (!os::spin_until(is_done, time_awake))
            std::this_thread::yield();
    }

private:
    enum class State { idle, offered, taken, ending };

    void announce(State state)
    {
        state_ = state;
        if (is_asleep_) {
            const std::scoped_lock lock{mutex_};
            alarm_.notify_one();
        }
    }

    bool claim(State next)
    {
        State expected = State::offered;
        return state_.compare_exchange_strong(expected, next);
    }

    void serve()
    {
        const auto is_wanted = [this] { return state_ != State::idle; };
        while (state_ != State::ending) {
            if (!os::spin_until(is_wanted, time_awake)) {
                std::unique_lock lock{mutex_};
                is_asleep_ = true;
                // Even an offer that is gone again says that more are coming.
                if (!is_wanted())
                    alarm_.wait(lock);
                is_asleep_ = false;
            }
            if (claim(State::taken)) {
                work_(job_, 1);
                state_ = State::idle;
            }
        }
    }

    std::atomic<State> state_ = State::idle;
    void (*work_)(const void*, int) = nullptr;
    const void* job_ = nullptr;
    std::chrono::steady_clock::time_point last_end_;
    int jobs_in_run_ = 0;
    std::atomic<bool> is_asleep_ = false;
    std::mutex mutex_;
    std::condition_variable alarm_;
    std::jthread thread_;
};

} // namespace

void run_halves(void (*work)(const void* job, int half), const void* job)
{
    static Worker worker;
    worker.run(work, job);
}

} // namespace render::raster
