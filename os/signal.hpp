#pragma once

#include "os/erased.hpp"

#include <functional>
#include <memory>
#include <new>
#include <vector>

namespace os {

/// Keeps a listener connected to a Signal for as long as it lives. Either may be destroyed first.
using Subscription = std::shared_ptr<void>;

/// Holds the listeners of a Signal, whatever their arguments.
class Listeners {
public:
    /// Lets an emitter skip preparing arguments that no one would see.
    bool has_listeners() const
    {
        for (const auto& slot : slots_)
            if (slot->is_connected)
                return true;
        return false;
    }

protected:
    /// The Signal casts this back to the function that it made.
    using AnyCall = void (*)();

    struct Slot {
        Erased listener;
        AnyCall call;
        bool is_connected = true;
        int calls = 0;

        /// What a listener has captured goes with its subscription, but not while it runs.
        void tidy()
        {
            if (!is_connected && calls == 0)
                listener.reset();
        }
    };

    struct Nesting {
        explicit Nesting(int& counter) : depth{++counter} {}
        ~Nesting() { --depth; }
        int& depth;
    };

    Subscription add(Erased listener, AnyCall call);

    std::vector<std::shared_ptr<Slot>> slots_;
    mutable int depth_ = 0;
};

/// Announces something to listeners, in the order in which they subscribed.
/// A listener may subscribe, unsubscribe and emit while it is being called.
template <class... Args>
class Signal : public Listeners {
public:
    template <class Listener>
    [[nodiscard]] Subscription subscribe(Listener listener)
    {
        const Call call = call_erased<Listener, Args...>;
        return add(move_erased(listener), reinterpret_cast<AnyCall>(call));
    }

    void emit(Args... args) const
    {
        if (!slots_.empty())
            call_listeners(args...);
    }

private:
    using Call = void (*)(void*, Args...);

    /// When a listener runs out of memory, the others hear before that is passed on, since they may have to forget an
    /// object that is about to go.
    [[gnu::noinline]] void call_listeners(Args... args) const
    {
        const Nesting nesting{depth_};
        bool is_out_of_memory = false;
        for (std::size_t i = 0, count = slots_.size(); i < count; ++i) {
            Slot& slot = *slots_[i];
            if (slot.is_connected) {
                const Nesting call{slot.calls};
                try {
                    reinterpret_cast<Call>(slot.call)(slot.listener.get(), args...);
                } catch (const std::bad_alloc&) {
                    is_out_of_memory = true;
                }
            }
            slot.tidy();
        }
        if (is_out_of_memory)
            throw std::bad_alloc{};
    }
};

} // namespace os
