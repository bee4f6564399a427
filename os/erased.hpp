#pragma once

#include <cstddef>
#include <memory>
#include <type_traits>
#include <utility>

namespace os {

/// Owns an object whose type only its maker knows. std::function and std::make_shared do that too, but each costs the
/// compiler dozens of functions for every type, so the places that see hundreds of types use this.
using Erased = std::unique_ptr<void, void (*)(void*)>;

template <class T>
void delete_erased(void* object)
{
    delete static_cast<T*>(object);
}

template <class T, class... Args>
Erased make_erased(Args&&... args)
{
    return {static_cast<void*>(new T(static_cast<Args&&>(args)...)), delete_erased<T>};
}

Erased copy_erased_bytes(const void* object, std::size_t size);

/// Moves an object into an Erased. Most handlers and listeners are a few pointers, and those all share one function.
template <class T>
Erased move_erased(T& object)
{
    if constexpr (std::is_trivially_copyable_v<T> && alignof(T) <= __STDCPP_DEFAULT_NEW_ALIGNMENT__)
        return copy_erased_bytes(static_cast<const void*>(&object), sizeof object);
    else
        return make_erased<T>(std::move(object));
}

/// Calls an erased object of type `Callable`.
template <class Callable, class... Args>
void call_erased(void* callable, Args... args)
{
    (*static_cast<Callable*>(callable))(static_cast<Args&&>(args)...);
}

} // namespace os
