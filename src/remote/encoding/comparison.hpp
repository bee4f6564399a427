#pragma once

#include "render/region/region.hpp"
#include "src/remote/screen/picture.hpp"

#include <optional>

/// These functions compare two pictures of one size. Programs often draw what is there already, and browsers scroll by
/// sending a whole frame, so the pixels say more than the requests do.
namespace remote {

/// Returns the parts of `area` where `now` differs from `before` moved by `shift`, in tiles of 16 by 16 pixels. The
/// area, moved back, must lie within the pictures.
render::Region differences(const Picture& now, const Picture& before, const render::Region& area,
                           render::Point shift = {});

/// Returns by how many rows most of the box's contents seem to have moved down, if they seem to have moved.
std::optional<int> guess_scroll(const Picture& now, const Picture& before, const render::Box& box);

} // namespace remote
