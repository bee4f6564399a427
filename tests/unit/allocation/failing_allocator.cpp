#include "tests/unit/allocation/failing_allocator.hpp"

#include <cstdlib>
#include <new>

#include <pixman.h>

namespace test::failing_allocator {
namespace {

long remaining = 0;
Duration how_long = Duration::once;
bool is_counting = false;

bool should_fail()
{
    if (!is_counting)
        return false;
    --remaining;
    return remaining == 0 || (remaining < 0 && how_long == Duration::until_stopped);
}

} // namespace

void fail_at(long number, Duration duration)
{
    remaining = number;
    how_long = duration;
}

bool has_failed()
{
    return remaining <= 0;
}

void set_counting(bool on)
{
    is_counting = on;
}

} // namespace test::failing_allocator

using test::failing_allocator::should_fail;

// NOLINTBEGIN(cppcoreguidelines-no-malloc, bugprone-reserved-identifier, readability-identifier-naming)
void* operator new(std::size_t size, const std::nothrow_t&) noexcept
{
    return should_fail() ? nullptr : std::malloc(size);
}

void* operator new(std::size_t size)
{
    if (void* block = operator new(size, std::nothrow))
        return block;
    throw std::bad_alloc{};
}

void* operator new[](std::size_t size)
{
    return operator new(size);
}

void operator delete(void* block) noexcept
{
    std::free(block);
}

void operator delete(void* block, std::size_t) noexcept
{
    std::free(block);
}

void operator delete[](void* block) noexcept
{
    std::free(block);
}

void operator delete[](void* block, std::size_t) noexcept
{
    std::free(block);
}

// The linker's --wrap option fixes these names.
extern "C" {
decltype(std::calloc) __real_calloc;
decltype(pixman_image_create_bits) __real_pixman_image_create_bits;
decltype(pixman_image_create_solid_fill) __real_pixman_image_create_solid_fill;

void* __wrap_calloc(std::size_t count, std::size_t size)
{
    return should_fail() ? nullptr : __real_calloc(count, size);
}

pixman_image_t* __wrap_pixman_image_create_bits(pixman_format_code_t format, int width, int height, std::uint32_t* bits,
                                                int stride)
{
    return should_fail() ? nullptr : __real_pixman_image_create_bits(format, width, height, bits, stride);
}

pixman_image_t* __wrap_pixman_image_create_solid_fill(const pixman_color_t* color)
{
    return should_fail() ? nullptr : __real_pixman_image_create_solid_fill(color);
}
}
// NOLINTEND(cppcoreguidelines-no-malloc, bugprone-reserved-identifier, readability-identifier-naming)
