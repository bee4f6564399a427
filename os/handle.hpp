#pragma once

#include <memory>

namespace os {

template <auto Release>
struct Releaser {
    // NOLINTNEXTLINE(cppcoreguidelines-no-malloc): this is the RAII that the check asks for.
    void operator()(auto* object) const { Release(object); }
};

/// Owns an object of a C library: `Handle<udev, udev_unref>`.
template <class T, auto Release>
using Handle = std::unique_ptr<T, Releaser<Release>>;

/// Forbids copying and moving, for objects that others know by their address.
class Pinned {
public:
    Pinned(const Pinned&) = delete;
    Pinned& operator=(const Pinned&) = delete;

protected:
    Pinned() = default;
    ~Pinned() = default;
};

} // namespace os
