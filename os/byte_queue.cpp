#include "os/byte_queue.hpp"

#include "os/bulk_copy.hpp"
#include "os/memory_reserve.hpp"

#include <algorithm>
#include <cstring>

namespace os {
namespace {

constexpr std::size_t smallest_capacity = 4096;
/// A few clients that do not read would otherwise use up the memory reserve.
constexpr std::size_t largest_capacity_from_reserve = 256 << 10;
constexpr std::size_t largest_idle_capacity = 2 << 20;

} // namespace

void ByteQueue::make_room(std::size_t count)
{
    const auto contents = bytes();
    // Sliding is worth it only if it frees as much as it moves; otherwise appending could become quadratic.
    if (capacity_ - contents.size() >= count && begin_ >= contents.size()) {
        std::memmove(storage_.get(), contents.data(), contents.size());
    } else {
        const std::size_t capacity = std::max({smallest_capacity, contents.size() + count, 2 * contents.size()});
        auto storage = std::make_unique_for_overwrite<std::uint8_t[]>(capacity);
        if (capacity > largest_capacity_from_reserve && memory_reserve::is_spent())
            throw std::bad_alloc{};
        os::bulk_copy(contents, storage.get());
        storage_ = std::move(storage);
        capacity_ = capacity;
    }
    begin_ = 0;
    end_ = contents.size();
}

void ByteQueue::trim()
{
    if (empty() && capacity_ > largest_idle_capacity)
        *this = {};
}

} // namespace os
