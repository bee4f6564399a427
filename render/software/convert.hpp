#pragma once

#include "render/buffer/buffer.hpp"
#include "render/region/region.hpp"

/// These functions move pixels between two buffers with the CPU. The source's top left corner lies at `corner` of the
/// target, and `area` is cut to what both buffers have.
namespace render {

/// Copies to `area`. If the depths differ it keeps the colours, taking both for the usual TrueColor formats.
void transfer(const Buffer& source, Point corner, Buffer& target, const Region& area);

/// Puts the source over the target, which shows through where the source is transparent.
void blend(const Buffer& source, Point corner, Buffer& target, const Region& area);

} // namespace render
