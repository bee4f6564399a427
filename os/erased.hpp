#pragma once

#include <memory>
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

/// Calls an erased object of type `Callable`.
template <class Callable, class... Args>
void call_erased(void* callable, Args... args)
{
    (*static_cast<Callable*>(callable))(static_cast<Args&&>(args)...);
}

} // namespace os
