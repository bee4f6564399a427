#include "os/erased.hpp"

#include <cstring>

namespace os {

Erased copy_erased_bytes(const void* object, std::size_t size)
{
    return {std::memcpy(::operator new(size), object, size), [](void* copy) { ::operator delete(copy); }};
}

} // namespace os
