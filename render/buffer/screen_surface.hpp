#pragma once

#include "render/buffer/surface.hpp"

namespace render {

/// A spread surface on huge pages, where the kernel has them. On small ones, each row of a line is on another page,
/// and finding those takes longer than drawing does. Throws std::bad_alloc.
Surface screen_surface(Size size, int depth);

} // namespace render
