#pragma once

#include "dix/protocol/xproto.hpp"
#include "render/region.hpp"

namespace dix {

/// The union of a request's rectangles. Throws BadMatch if they are not in the order that the client claims.
render::Region region_of(wire::List<x::Rectangle> rectangles, x::ClipOrdering ordering);

std::vector<x::Rectangle> rectangles_of(const render::Region& region);

} // namespace dix
