#pragma once

#include <new>

namespace os {

/// Logs that something was left undone for want of memory, at most once a second.
void log_out_of_memory() noexcept;

/// Runs a step that the server can do without, and returns whether it had the memory to finish. It is for places that
/// have no client to send an error to, and for the steps of a teardown, which must go on to its end.
bool unless_out_of_memory(auto&& step)
{
    try {
        step();
        return true;
    } catch (const std::bad_alloc&) {
        log_out_of_memory();
        return false;
    }
}

} // namespace os
