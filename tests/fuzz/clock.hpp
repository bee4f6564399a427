#pragma once

#include <chrono>

/// In this program the monotonic clock is simulated, so that timers fire and long requests pause at the same places in
/// each run of an input, and no one has to wait for them.
namespace fuzz {

void restart_clock();
void advance_clock(std::chrono::nanoseconds duration);

} // namespace fuzz
