#pragma once

#include "dix/window/window.hpp"
#include "src/remote/encoding/update_encoder.hpp"

namespace remote {

/// Notices top-level windows that move. Under a compositor, which paints them anew, nothing else tells of that.
class MoveFinder {
public:
    /// Returns the move of the largest window that is elsewhere than at the last call.
    std::optional<Move> find(const dix::Window& root);

private:
    /// These are sorted by ID.
    std::vector<std::pair<x::Id, render::Point>> corners_;
};

} // namespace remote
