#pragma once

#include "dix/screen/display.hpp"
#include "drivers/drm/buffer/dumb_buffer.hpp"
#include "drivers/drm/kms/crtc.hpp"
#include "drivers/drm/output/cursor_forecast.hpp"

namespace drivers {

/// Drives a CRTC's cursor. With a cursor plane, changes wait for the next commit. Without one, the legacy calls make
/// them at once.
class HardwareCursor : os::Pinned {
public:
    explicit HardwareCursor(CursorForecast& forecast) : forecast_{forecast} {}
    ~HardwareCursor() { forecast_.set_view(*this, {}); }

    /// The cursor uses the CRTC from attach() until detach(). A plane stays as it is until the next mode set.
    void attach(const Crtc& crtc);
    void detach();

    /// Shows the image, which may be null, with its hotspot at the pointer. Both the pointer and the monitor's view are
    /// in the screen's coordinates. Returns false, showing nothing, if the card will not have this image there.
    bool show(const std::shared_ptr<const dix::CursorImage>& image, render::Point pointer, const render::Box& view);
    /// Moves the cursor without waiting for a commit, if the card is free. It is called on the input thread.
    void move_ahead(render::Point pointer);

    /// Returns whether a change waits for a commit.
    bool is_stale() const;
    /// Adds the cursor to a commit, and submits that. Returns zero, or the errno.
    int submit_with(AtomicCommit& commit, std::uint32_t flags);
    /// Asks the card whether the cursor is why a commit has failed. If so, show() refuses that image from now on.
    bool takes_blame();

private:
    struct Placement {
        std::size_t buffer = 0;
        /// The cursor is hidden if it has no corner.
        std::optional<render::Point> corner;

        bool operator==(const Placement&) const = default;
    };

    bool load(const dix::CursorImage& image);
    bool place(render::Point pointer);
    bool place_by_legacy_calls();
    void add_to(AtomicCommit& commit);
    int submit_locked(AtomicCommit& commit, std::uint32_t flags);

    CursorForecast& forecast_;
    /// The mutex guards all that follows.
    mutable std::mutex mutex_;
    std::optional<Crtc> crtc_;
    render::Box view_;
    std::shared_ptr<const dix::CursorImage> image_;
    /// The card refused this image, so it is not tried again at each move.
    std::shared_ptr<const dix::CursorImage> refused_;
    /// While a commit is under way, the monitor shows one buffer and is about to show another.
    std::array<std::optional<DumbBuffer>, 3> buffers_;
    Placement wanted_;
    Placement sent_;
};

} // namespace drivers
