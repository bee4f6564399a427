#pragma once

#include "os/handle.hpp"

#include <memory>

namespace os {

/// Base for objects that can be remembered through a Weak.
class Trackable : Pinned {
protected:
    Trackable() = default;
    ~Trackable() { forget(); }

    /// Empties every Weak that refers to this object.
    void forget()
    {
        if (alive_)
            *alive_ = false;
    }

private:
    template <class T>
    friend class Weak;

    const std::shared_ptr<bool>& alive() const
    {
        if (!alive_)
            alive_ = std::make_shared<bool>(true);
        return alive_;
    }

    mutable std::shared_ptr<bool> alive_;
};

/// Remembers an object without owning it, and reads as null once the object is gone.
template <class T>
class Weak {
public:
    Weak() = default;
    Weak(T* object) : object_{object}, alive_{object ? static_cast<const Trackable*>(object)->alive() : nullptr} {}

    T* get() const { return alive_ && *alive_ ? object_ : nullptr; }
    T* operator->() const { return get(); }
    T& operator*() const { return *get(); }
    explicit operator bool() const { return get() != nullptr; }
    bool operator==(const T* other) const { return get() == other; }

private:
    T* object_ = nullptr;
    std::shared_ptr<bool> alive_;
};

} // namespace os
