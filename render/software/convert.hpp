#pragma once

#include "render/buffer/surface.hpp"
#include "render/region/region.hpp"

namespace render {

/// Copies to `area` from an image whose corner lies at `corner` and which covers the area, keeping the colours.
/// Both have the usual TrueColor layout of their depth: 15, 16, 24, 30, or 32 with alpha.
void convert(const ImageView& source, Point corner, Surface& target, const Region& area);

/// The same, but the target shows through where the source is transparent.
void blend(const ImageView& source, Point corner, Surface& target, const Region& area);

} // namespace render
