#pragma once

#include <chrono>
#include <thread>

namespace test {

/// Only a failing test waits this long.
constexpr std::chrono::seconds patience{60};

/// Polls until a condition holds. Returns false if it never does.
[[nodiscard]] bool eventually(auto condition)
{
    const auto deadline = std::chrono::steady_clock::now() + patience;
    while (!condition()) {
        if (std::chrono::steady_clock::now() > deadline)
            return false;
        std::this_thread::sleep_for(std::chrono::milliseconds{5});
    }
    return true;
}

} // namespace test
