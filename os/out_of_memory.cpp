#include "os/out_of_memory.hpp"

#include "os/log.hpp"

#include <chrono>

namespace os {

void log_out_of_memory() noexcept
{
    static std::chrono::steady_clock::time_point quiet_until;
    const auto now = std::chrono::steady_clock::now();
    if (now < quiet_until)
        return;
    quiet_until = now + std::chrono::seconds{1};
    log::warning("out of memory: some work was left undone");
}

} // namespace os
