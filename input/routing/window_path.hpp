#pragma once

#include "dix/window/window.hpp"

namespace input {

/// One window that the pointer or the focus leaves or enters on its way through the tree.
struct Step {
    dix::Window& window;
    bool entering;
    x::NotifyDetail detail;
    /// The path passes through this child. It is null if the path starts or ends in the window itself.
    dix::Window* child;
};

/// Visits the windows between two in the protocol's order, with its details. Crossing and focus events share these.
/// A null end stands for somewhere outside every screen's tree.
void walk_between(dix::Window* from, dix::Window* to, const std::function<void(const Step&)>& visit);

/// Returns the window and its ancestors, innermost first, up to but not including `ancestor`.
std::vector<dix::Window*> path_upwards(dix::Window* window, const dix::Window* ancestor = nullptr);

} // namespace input
