#pragma once

#include "dix/drawable/pixmap.hpp"
#include "dix/screen/render_device.hpp"
#include "src/extensions/present/events.hpp"
#include "src/extensions/sync/fence.hpp"

namespace extensions::present {

struct TimelinePoint {
    std::shared_ptr<dix::Timeline> timeline;
    std::uint64_t point = 0;
};

/// Signals a point when the server has finished with a pixmap, or at the latest when it is destroyed.
class ReleasePoint : os::Pinned {
public:
    ReleasePoint(TimelinePoint point, render::Renderer& renderer) : point_{std::move(point)}, renderer_{renderer} {}
    ~ReleasePoint();

private:
    TimelinePoint point_;
    render::Renderer& renderer_;
};

/// Describes new contents for a window.
struct Update {
    std::shared_ptr<dix::Pixmap> pixmap;
    std::uint32_t serial = 0;
    std::uint32_t options = 0;
    /// These say where the pixmap's corner goes, and what is copied, both in the window's coordinates.
    render::Point corner;
    render::Region area;
    /// This is true if the pixels outside the area may be shown as well.
    bool is_all_valid = false;
    dix::Charge charge;

    // An update has the first two, or the last two.
    os::Weak<sync::Fence> wait_fence;
    os::Weak<sync::Fence> idle_fence;
    std::optional<TimelinePoint> acquire;
    std::unique_ptr<ReleasePoint> release;

    /// Returns whether the client has said that the pixmap is ready.
    bool is_ready() const;
    /// Calls back when it does.
    [[nodiscard]] os::Subscription await_readiness(os::EventLoop& loop, std::function<void()> callback) const;
    void claim(dix::Claims& claims, dix::Window& window) const;

    /// Returns whether the window would look the same if the screen showed the whole pixmap in its place.
    bool can_stand_for(const dix::Window& window) const;
    /// Returns whether the pixmap can take the place of a monitor's picture, and prepares that monitor if so.
    bool prepare_flip(dix::Window& window, bool may_tear) const;
    /// Returns the mode to report for a copy, which tells the client if another layout could be flipped.
    xp::CompleteMode mode_of_copy(dix::Window& window) const;
    void copy_to(dix::Window& window) const;
};

/// Tells the client that it may use the update's pixmap again.
void give_back(Update update, const dix::Window& window);

} // namespace extensions::present
