#pragma once

#include "os/handle.hpp"

#include <cstddef>
#include <utility>

namespace os {

/// Shares the knowledge of whether an object is alive. Unlike a shared_ptr, it counts without locking: only one thread
/// may have any.
class LifeSign {
public:
    LifeSign() = default;
    LifeSign(const LifeSign& other) : state_{other.state_}
    {
        if (state_)
            ++state_->holders;
    }
    LifeSign(LifeSign&& other) noexcept : state_{std::exchange(other.state_, nullptr)} {}
    LifeSign& operator=(LifeSign other) noexcept
    {
        std::swap(state_, other.state_);
        return *this;
    }
    ~LifeSign()
    {
        if (state_ && --state_->holders == 0)
            destroy(state_);
    }

    bool is_alive() const { return state_ && state_->is_alive; }

private:
    friend class Trackable;

    struct State {
        std::size_t holders = 1;
        bool is_alive = true;
    };

    [[gnu::noinline]] static void destroy(State* state) { delete state; }

    State* state_ = nullptr;
};

/// Lets objects of derived classes be remembered through a Weak.
class Trackable : Pinned {
protected:
    Trackable() = default;
    ~Trackable() { forget(); }

    /// Empties every Weak that refers to this object.
    void forget()
    {
        if (life_.state_)
            life_.state_->is_alive = false;
    }

private:
    template <class T>
    friend class Weak;

    const LifeSign& life() const
    {
        if (!life_.state_)
            life_.state_ = new LifeSign::State;
        return life_;
    }

    mutable LifeSign life_;
};

/// Remembers an object without owning it, and reads as null once the object is gone.
template <class T>
class Weak {
public:
    Weak() = default;
    Weak(T* object) : object_{object}, life_{object ? static_cast<const Trackable*>(object)->life() : LifeSign{}} {}

    T* get() const { return life_.is_alive() ? object_ : nullptr; }
    T* operator->() const { return get(); }
    T& operator*() const { return *get(); }
    explicit operator bool() const { return get() != nullptr; }
    bool operator==(const T* other) const { return get() == other; }

private:
    T* object_ = nullptr;
    LifeSign life_;
};

} // namespace os
