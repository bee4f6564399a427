#pragma once

#include "dix/server.hpp"

namespace remote {

/// Resizes the first screen for viewers, as xrandr would: one monitor then shows all of it.
class Resizer : os::Pinned {
public:
    /// The values are those of RFB's ExtendedDesktopSize.
    enum class Outcome : std::uint8_t { done = 0, prohibited = 1, out_of_memory = 2, invalid = 3, postponed = 4 };

    /// Every viewer costs two copies of the screen, so none may ask for more than this.
    static constexpr int longest_side = 8192;

    explicit Resizer(dix::Server& server);

    /// Real monitors keep their modes. The change is postponed while a paused request draws on the screen.
    Outcome resize(render::Size size);

private:
    Outcome apply();

    dix::Screen& screen_;
    render::Size wanted_;
    dix::Waiter waiter_;
};

} // namespace remote
