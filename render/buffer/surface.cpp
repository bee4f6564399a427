#include "render/buffer/surface.hpp"

#include <cstdlib>
#include <new>

namespace render {
namespace {

// calloc, unlike new, leaves large blocks untouched: their pages cost nothing until they are drawn on.
// NOLINTBEGIN(cppcoreguidelines-no-malloc)
std::shared_ptr<std::uint8_t> zeroed_memory(std::size_t size)
{
    auto* memory = static_cast<std::uint8_t*>(std::calloc(std::max<std::size_t>(size, 1), 1));
    if (!memory)
        throw std::bad_alloc{};
    return {memory, [](std::uint8_t* block) { std::free(block); }};
}
// NOLINTEND(cppcoreguidelines-no-malloc)

} // namespace

Pixel ImageView::at(Point point) const
{
    const std::uint8_t* pixels = row(point.y);
    switch (bits_per_pixel(depth)) {
    case 1: return pixels[point.x / 8] >> (point.x % 8) & 1;
    case 8: return pixels[point.x] & depth_mask(depth);
    case 16: return reinterpret_cast<const std::uint16_t*>(pixels)[point.x] & depth_mask(depth);
    default: return reinterpret_cast<const std::uint32_t*>(pixels)[point.x] & depth_mask(depth);
    }
}

Surface::Surface(Size size, int depth)
    : Surface{size, depth, padded_stride(size.width, depth),
              zeroed_memory(padded_stride(size.width, depth) * size.height)}
{}

Surface Surface::spread(Size size, int depth)
{
    constexpr std::size_t line = 64;
    const std::size_t packed = padded_stride(size.width, depth);
    if (packed < 4 * line)
        return {size, depth};
    const std::size_t stride = ((packed + line - 1) / line | 1) * line;
    const auto memory = zeroed_memory(stride * size.height + line);
    return {size, depth, stride, {memory, memory.get() + -reinterpret_cast<std::uintptr_t>(memory.get()) % line}};
}

Surface::Surface(Size size, int depth, std::size_t stride, std::shared_ptr<std::uint8_t> memory)
    : size_{size}, depth_{depth}, stride_{stride}, memory_{std::move(memory)}
{}

} // namespace render
