#pragma once

#include <chrono>

/// In this program the monotonic clock is simulated, so that timers fire and long requests pause at the same places in
/// each run of an input, and no one has to wait for them.
namespace fuzz {

/// Long requests look at the coarse clock between their pieces of work. Each look takes `piece_of_work`.
void restart_clock(std::chrono::milliseconds piece_of_work = std::chrono::milliseconds{1});
void advance_clock(std::chrono::nanoseconds duration);

} // namespace fuzz
