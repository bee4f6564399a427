#include "os/memory_reserve.hpp"

#include "os/handle.hpp"

#include <array>
#include <atomic>
#include <cstdlib>
#include <mutex>
#include <new>

namespace os::memory_reserve {
namespace {

/// In pieces, so that a heap with holes has room for it. They are never written to.
std::array<Handle<void, std::free>, 64> pieces;
std::size_t piece_size = 0;
/// Any thread can run out of memory.
std::mutex mutex;
std::atomic<bool> is_held = false;

bool take_back()
{
    for (auto& piece : pieces) {
        piece.reset(std::malloc(piece_size)); // NOLINT(cppcoreguidelines-no-malloc): `new` would call give_up().
        if (!piece) {
            pieces = {};
            return false;
        }
    }
    is_held = true;
    return true;
}

} // namespace

void set_aside(std::size_t bytes)
{
    piece_size = bytes / pieces.size();
    take_back();
    std::set_new_handler(give_up);
}

void give_up()
{
    const std::scoped_lock lock{mutex};
    if (!is_held.exchange(false))
        throw std::bad_alloc{};
    pieces = {};
}

bool is_spent()
{
    if (piece_size == 0 || is_held)
        return false;
    const std::scoped_lock lock{mutex};
    return !take_back();
}

} // namespace os::memory_reserve
