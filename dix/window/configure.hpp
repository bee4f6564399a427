#pragma once

#include "dix/window/window.hpp"

namespace dix {

struct Restacking {
    x::StackMode mode;
    /// Without one, the mode is about all siblings.
    Window* sibling = nullptr;
};

/// Changes a window's geometry and its place in the stack, applies gravity, and sends the events.
void configure_window(Window& window, const Geometry& geometry, std::optional<Restacking> restacking);

void circulate_children(Window& window, x::Circulate direction, const Client* requester);

} // namespace dix
