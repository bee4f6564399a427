#pragma once

#include "render/region/region.hpp"
#include "src/remote/encoding/tight.hpp"
#include "src/remote/encoding/zrle.hpp"

namespace remote {

/// Says that a window has moved by `shift`, and now covers `box`.
struct Move {
    render::Box box;
    render::Point shift;
};

/// Knows what one viewer shows, and writes the rectangles that turn that into a newer picture. It uses none of the
/// server's state, and shares no region with its caller, so it can run on any thread.
class UpdateEncoder {
public:
    struct Job {
        Preferences preferences;
        /// These are a ScreenTap's changes. There can be a move only if all of the screen is requested, and there is
        /// no backlog. The damage must include `forgotten`, and for a job that refines, refinable().
        std::vector<render::Box> damage;
        std::vector<render::Box> moved;
        render::Point shift;
        /// Nothing outside this box is written. Changes there are remembered for a later job.
        render::Box requested;
        /// The viewer has asked for this box anew.
        render::Box forgotten;
        /// This is only a hint, which is checked against the pixels.
        std::optional<Move> hint;
        /// If this is true, what was sent as JPEG before the last such job, and has been still since, is sent exactly.
        bool refines = false;
    };

    /// Returns the number of rectangles that it has added to `out`, which is at most 65,000.
    int write(os::ByteQueue& out, const Picture& picture, const Job& job);

    /// Returns whether the box has changes that earlier jobs did not request.
    bool has_backlog_in(const render::Box& box) const { return stale_.overlaps(box) || unknown_.overlaps(box); }
    bool has_lossy_parts() const { return !lossy_.empty(); }
    /// Returns a box that the next job's damage should include, to keep the bookkeeping cheap. It is usually empty.
    render::Box box_to_tidy() const;
    render::Region refinable() const { return lossy_ - recent_; }

private:
    /// Writes CopyRects for what the pixels confirm of a move, and removes that from `changed`.
    void copy_if_confirmed(os::ByteQueue& out, const Picture& picture, const Move& move, render::Region& changed);
    void write_copies(os::ByteQueue& out, std::vector<render::Box> boxes, render::Point shift);
    void write_pixels(os::ByteQueue& out, const Picture& picture, const render::Region& area,
                      const Preferences& preferences);
    void remember(const Picture& picture, const render::Box& box);

    /// The viewer shows this, apart from JPEG's errors in `lossy_`, and except in the next two regions.
    Picture shown_;
    /// These parts must be sent, whatever they have.
    render::Region unknown_;
    /// The viewer is up to date here, but both pictures are not. Moving their pixels too would cost more than the
    /// server's own scrolling does.
    render::Region outdated_;
    render::Region lossy_;
    /// These parts have been sent since the last job that refined.
    render::Region recent_;
    /// The newest picture may differ from `shown_` here.
    render::Region stale_;
    std::size_t rectangles_ = 0;
    TightEncoder tight_;
    ZrleEncoder zrle_;
};

} // namespace remote
