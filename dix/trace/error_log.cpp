#include "dix/trace/error_log.hpp"

#include "os/log.hpp"

namespace dix {

ErrorLog::ErrorLog(os::EventLoop& loop, os::Clock::time_point start, bool folds)
    : start_{start}, folds_{folds}, timer_{loop, [this] { log_repeats(); }}
{}

void ErrorLog::add(const std::string& line)
{
    if (!folds_)
        return os::log::debug("{}", line);
    const double time = std::chrono::duration<double>{os::Clock::now() - start_}.count();
    if (const auto found = known_.find(line); found != known_.end()) {
        found->second = {found->second.count + 1, time};
        if (!timer_.running())
            timer_.start(std::chrono::seconds{2});
        return;
    }
    if (constexpr std::size_t most_known = 1024; known_.size() == most_known) {
        log_repeats();
        known_.clear();
    }
    os::log::debug("{:.3f} {}", time, line);
    known_.try_emplace(line);
}

void ErrorLog::log_repeats()
{
    for (auto& [line, repeats] : known_)
        if (const int count = std::exchange(repeats.count, 0); count > 0)
            os::log::debug("{:.3f} {} ({} more time{})", repeats.time, line, count, count == 1 ? "" : "s");
}

} // namespace dix
