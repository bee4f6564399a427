#pragma once

#include "os/handle.hpp"

#include <utility>

namespace os {

/// Runs an action, which must not throw, when a scope is left by any path.
template <class Action>
class ScopeExit : Pinned {
public:
    explicit ScopeExit(Action action) : action_{std::move(action)} {}
    ~ScopeExit() { action_(); }

private:
    Action action_;
};

} // namespace os
