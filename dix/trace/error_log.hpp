#pragma once

#include "os/event_loop.hpp"

namespace dix {

/// Logs the lines of -verbose and -timederrors.
class ErrorLog : os::Pinned {
public:
    /// If `folds` is true, each line starts with the seconds since `start`. A line that has been logged before is then
    /// only counted, and the counts are logged two seconds after the first repeat, or at the end.
    ErrorLog(os::EventLoop& loop, os::Clock::time_point start, bool folds);
    ~ErrorLog() { log_repeats(); }

    void add(const std::string& line);

private:
    struct Repeats {
        int count = 0;
        /// The last one came this many seconds after the start.
        double time = 0;
    };

    void log_repeats();

    os::Clock::time_point start_;
    bool folds_;
    std::map<std::string, Repeats> known_;
    os::Timer timer_;
};

} // namespace dix
