#include "os/memory_reserve.hpp"

#include "os/handle.hpp"

#include <array>
#include <cstdlib>
#include <new>

namespace os::memory_reserve {
namespace {

/// In pieces, so that a heap with holes has room for it. They are never written to.
std::array<Handle<void, std::free>, 64> pieces;
std::size_t piece_size = 0;

bool take_back()
{
    for (auto& piece : pieces) {
        piece.reset(std::malloc(piece_size)); // NOLINT(cppcoreguidelines-no-malloc): `new` would call give_up().
        if (!piece) {
            pieces = {};
            return false;
        }
    }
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
    if (!pieces.back())
        throw std::bad_alloc{};
    pieces = {};
}

bool is_spent()
{
    return piece_size != 0 && !pieces.back() && !take_back();
}

} // namespace os::memory_reserve
