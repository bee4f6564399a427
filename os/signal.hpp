#pragma once

#include <functional>
#include <memory>
#include <new>
#include <vector>

namespace os {

/// Keeps a listener connected to a Signal for as long as it lives. Either may be destroyed first.
using Subscription = std::shared_ptr<void>;

/// Announces something to listeners, in the order in which they subscribed.
/// A listener may subscribe, unsubscribe and emit while it is being called.
template <class... Args>
class Signal {
public:
    using Listener = std::function<void(Args...)>;

    [[nodiscard]] Subscription subscribe(Listener listener)
    {
        if (depth_ == 0)
            std::erase_if(slots_, [](const auto& slot) { return !slot->is_connected; });
        const auto& slot = slots_.emplace_back(std::make_shared<Slot>(Slot{std::move(listener)}));
        return {slot.get(), [slot](Slot*) {
                    slot->is_connected = false;
                    slot->tidy();
                }};
    }

    /// Lets an emitter skip preparing arguments that no one would see.
    bool has_listeners() const
    {
        for (const auto& slot : slots_)
            if (slot->is_connected)
                return true;
        return false;
    }

    void emit(Args... args) const
    {
        if (!slots_.empty())
            call_listeners(args...);
    }

private:
    struct Slot {
        Listener listener;
        bool is_connected = true;
        int calls = 0;

        /// What a listener has captured goes with its subscription, but not while it runs.
        void tidy()
        {
            if (!is_connected && calls == 0)
                listener = nullptr;
        }
    };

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
                    slot.listener(args...);
                } catch (const std::bad_alloc&) {
                    is_out_of_memory = true;
                }
            }
            slot.tidy();
        }
        if (is_out_of_memory)
            throw std::bad_alloc{};
    }

    struct Nesting {
        explicit Nesting(int& counter) : depth{++counter} {}
        ~Nesting() { --depth; }
        int& depth;
    };

    std::vector<std::shared_ptr<Slot>> slots_;
    mutable int depth_ = 0;
};

} // namespace os
