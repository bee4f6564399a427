#include "os/huge_pages.hpp"

#include <sys/mman.h>

namespace os {

void prefer_huge_pages(std::span<std::uint8_t> block)
{
    constexpr std::size_t huge_page = 2 << 20;
    // Touching one column of a larger block would have the kernel zero all of it, which keeps other clients waiting.
    constexpr std::size_t largest = 128 * huge_page;
    if (block.size() < 2 * huge_page || block.size() > largest)
        return;
    const auto aligned = block.subspan(-reinterpret_cast<std::uintptr_t>(block.data()) % huge_page);
    ::madvise(aligned.data(), aligned.size() / huge_page * huge_page, MADV_HUGEPAGE);
}

} // namespace os
