#pragma once

#include "dix/window/window.hpp"

namespace dix {

struct Restacking {
    x::StackMode mode;
    /// Without a sibling, the stack mode refers to all siblings.
    Window* sibling = nullptr;
    /// Occlusion is tested with this geometry. As on X.Org, it has the size that was asked for, even if that was
    /// redirected.
    Geometry geometry;
};

/// This signal is an attachment of a window. It is emitted with the new geometry before configure_window() changes
/// anything.
struct Configuring : os::Signal<const Geometry&> {};

/// Changes a window's geometry and its place in the stack, applies gravity, and sends the events.
void configure_window(Window& window, const Geometry& geometry, std::optional<Restacking> restacking);

void circulate_children(Window& window, x::Circulate direction, const Client* requester);

} // namespace dix
