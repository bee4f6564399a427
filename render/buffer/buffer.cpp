#include "render/buffer/buffer.hpp"

#include "os/huge_pages.hpp"
#include "render/region/region.hpp"

#include <cstdlib>
#include <new>

namespace render {
namespace {

using HeapBlock = os::Handle<void, std::free>;

/// `Owner` keeps the bytes alive.
template <class Owner>
class OwnedMemory final : public Memory {
public:
    OwnedMemory(std::uint8_t* bytes, Owner&& owner, Privacy privacy_of_bytes)
        : Memory{bytes, privacy_of_bytes}, owner_{std::move(owner)}
    {}

private:
    Owner owner_;
};

/// A deferred fill cannot pause, so it must be short. Larger blocks tend to come from the kernel, already zero.
constexpr std::size_t largest_deferred_fill = 16 << 20;

enum class Contents { zero, any };

MemoryRef heap_memory(std::size_t size, std::size_t alignment, Contents contents)
{
    // calloc, unlike new, leaves large blocks untouched: their pages cost nothing until they are drawn on.
    // NOLINTNEXTLINE(cppcoreguidelines-no-malloc)
    HeapBlock block{contents == Contents::zero ? std::calloc(size + alignment, 1) : std::malloc(size + alignment)};
    if (!block)
        throw std::bad_alloc{};
    auto* const first = static_cast<std::uint8_t*>(block.get());
    os::prefer_huge_pages({first, size});
    return new OwnedMemory{first + (-reinterpret_cast<std::uintptr_t>(first) & (alignment - 1)), std::move(block),
                           Privacy::is_private};
}

} // namespace

Buffer::Buffer(Size size, int depth)
    : Buffer{size, depth, padded_stride(size.width, depth),
             heap_memory(padded_stride(size.width, depth) * size.height, 1, Contents::zero)}
{}

Buffer::Buffer(Size size, int depth, std::size_t stride, std::shared_ptr<std::uint8_t> first_row, Privacy privacy)
    : Buffer{size, depth, stride, MemoryRef{new OwnedMemory{first_row.get(), std::move(first_row), privacy}}}
{}

Buffer Buffer::spread(Size size, int depth)
{
    constexpr std::size_t line = 64;
    const std::size_t packed = padded_stride(size.width, depth);
    if (packed < 4 * line)
        return {size, depth};
    const std::size_t stride = ((packed + line - 1) / line | 1) * line;
    const std::size_t length = stride * size.height;
    const bool may_defer = depth > 1 && length <= largest_deferred_fill;
    Buffer buffer{size, depth, stride, heap_memory(length, line, may_defer ? Contents::any : Contents::zero)};
    buffer.memory_->may_defer_ = may_defer;
    buffer.defer_fill(0);
    return buffer;
}

bool Buffer::defer_fill(Pixel pixel)
{
    const bool is_mapped = memory_->use_count() > 1;
    if (!memory_->may_defer_ || memory_->coherence || is_mapped)
        return false;
    memory_->fill_.start(pixel);
    return true;
}

ImageView Buffer::raw_pixels() const
{
    const ImageView pixels{memory_->first_row_, stride_, size_, depth_};
    memory_->fill_.store(pixels, bounds());
    return pixels;
}

os::Subscription Buffer::await_drawing(os::EventLoop& loop, const std::function<void()>& callback) const
{
    using Wait = std::pair<MemoryRef, os::Subscription>;
    return std::make_shared<Wait>(memory_, memory_->coherence->await_drawing(loop, callback));
}

void Mapping::begin_access() const
{
    memory_->coherence->begin_access(box_, access_);
}

void Mapping::begin_access(const Region& area, Point origin) const
{
    memory_->coherence->begin_access(area.translated(origin), access_);
}

} // namespace render
