#pragma once

#include "dix/protocol/shape.hpp"
#include "dix/window/window.hpp"

namespace extensions {

/// Returns the client's shape of a window, or else the rectangle that it has by default.
render::Region shape_or_default(const dix::Window& window, x::shape::SK kind);

/// Sets or removes a shape, and sends ShapeNotify. Throws BadMatch for the clip shape of an InputOnly window, and
/// Client::Blocked.
void set_shape(dix::Client& client, dix::Window& window, x::shape::SK kind, std::optional<render::Region> region);

} // namespace extensions
