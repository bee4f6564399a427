#include "render/buffer/screen_buffer.hpp"

#include <sys/mman.h>

namespace render {

Buffer screen_buffer(Size size, int depth)
{
    constexpr std::size_t huge_page = 2 << 20;
    const std::size_t stride = Buffer::spread({size.width, 1}, depth).stride();
    const std::size_t length = stride * size.height + huge_page;
    void* const block = ::mmap(nullptr, length, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (block == MAP_FAILED)
        throw std::bad_alloc{};

    auto* const first = static_cast<std::uint8_t*>(block) + -reinterpret_cast<std::uintptr_t>(block) % huge_page;
    ::madvise(first, stride * size.height, MADV_HUGEPAGE);
    return {size, depth, stride, std::shared_ptr<std::uint8_t>{first, [=](std::uint8_t*) { ::munmap(block, length); }},
            Privacy::is_private};
}

} // namespace render
