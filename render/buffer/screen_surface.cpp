#include "render/buffer/screen_surface.hpp"

#include <sys/mman.h>

namespace render {

Surface screen_surface(Size size, int depth)
{
    constexpr std::size_t huge_page = 2 << 20;
    const std::size_t stride = Surface::spread({size.width, 1}, depth).stride();
    const std::size_t length = stride * size.height + huge_page;
    void* const block = ::mmap(nullptr, length, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (block == MAP_FAILED)
        throw std::bad_alloc{};

    auto* const first = static_cast<std::uint8_t*>(block) + -reinterpret_cast<std::uintptr_t>(block) % huge_page;
    ::madvise(first, stride * size.height, MADV_HUGEPAGE);
    return {size, depth, stride, {first, [=](std::uint8_t*) { ::munmap(block, length); }}};
}

} // namespace render
