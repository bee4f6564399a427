#pragma once

#include <functional>
#include <memory>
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
            std::erase_if(listeners_, [](const auto& entry) { return entry.expired(); });
        auto owned = std::make_shared<Listener>(std::move(listener));
        listeners_.push_back(owned);
        return owned;
    }

    /// Lets an emitter skip preparing arguments that no one would see.
    bool has_listeners() const
    {
        for (const auto& entry : listeners_)
            if (!entry.expired())
                return true;
        return false;
    }

    void emit(Args... args) const
    {
        if (!listeners_.empty())
            call_listeners(args...);
    }

private:
    [[gnu::noinline]] void call_listeners(Args... args) const
    {
        const Nesting nesting{depth_};
        for (std::size_t i = 0, count = listeners_.size(); i < count; ++i)
            if (const auto listener = listeners_[i].lock())
                (*listener)(args...);
    }

    struct Nesting {
        explicit Nesting(int& counter) : depth{++counter} {}
        ~Nesting() { --depth; }
        int& depth;
    };

    std::vector<std::weak_ptr<Listener>> listeners_;
    mutable int depth_ = 0;
};

} // namespace os
