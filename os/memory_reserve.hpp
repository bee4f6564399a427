#pragma once

#include <cstddef>

/// Under a cap on the process's memory, some is set aside, and given up when an allocation finds no other. What is
/// under way can then be finished, and clients can still come and go. Like the heap, it belongs to the process.
namespace os::memory_reserve {

void set_aside(std::size_t bytes);
/// Frees the reserve, so that a failed allocation can be tried again. Throws std::bad_alloc if there is none.
void give_up();
/// Returns whether it has been given up, and there is still no room to take it back.
bool is_spent();

} // namespace os::memory_reserve
