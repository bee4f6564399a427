#pragma once

#include <chrono>

#include <sched.h>

namespace os {

inline bool has_second_core()
{
    cpu_set_t allowed;
    return ::sched_getaffinity(0, sizeof allowed, &allowed) < 0 || CPU_COUNT(&allowed) > 1;
}

/// Busy-waits for a short while, which reacts much sooner than sleeping does. Returns whether the condition came true.
bool spin_until(auto condition, std::chrono::microseconds longest)
{
    const auto deadline = std::chrono::steady_clock::now() + longest;
    while (!condition())
        if (std::chrono::steady_clock::now() > deadline)
            return false;
    return true;
}

} // namespace os
