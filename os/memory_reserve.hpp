#pragma once

#include <cstddef>

/// Memory that is set aside under a cap, and given up when `new` finds no other. What is under way can then be
/// finished, and clients can still come and go. Like the heap, it belongs to the process.
namespace os::memory_reserve {

void set_aside(std::size_t bytes);
/// Whether it has been given up, and there is still no room to take it back.
bool is_spent();

} // namespace os::memory_reserve
