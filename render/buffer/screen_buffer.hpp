#pragma once

#include "render/buffer/buffer.hpp"

namespace render {

/// Allocates a buffer like Buffer::spread(), but on huge pages, where the kernel has them. On small ones, each row of a
/// line is on another page, and finding those takes longer than drawing does. Throws std::bad_alloc.
Buffer screen_buffer(Size size, int depth);

} // namespace render
