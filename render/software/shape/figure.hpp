#pragma once

#include "render/software/painter.hpp"
#include "render/software/shape/ellipse.hpp"

#include <array>
#include <initializer_list>
#include <optional>

namespace render::shape {

/// Fills a union of overlapping pieces so that no pixel is drawn twice. Where even and odd dashes overlap, the later
/// piece shows.
class Figure {
public:
    /// All pieces lie within `bounding_box`. Unless `deferred`, drawing twice does no harm, and pieces are drawn as
    /// they come.
    Figure(Painter& painter, const Box& bounding_box, bool deferred);

    const Box& bounds() const { return bounds_; }
    bool deferred() const { return deferred_; }
    /// Returns whether further pieces of the same kind can change nothing.
    bool covered() const { return covered_; }

    /// Counts work and may pause, as Painter::pace() does.
    void pace(std::int64_t work) { painter_.pace(work); }

    /// Says whether the pieces that follow are odd dashes.
    void set_odd(bool odd);
    void add(const Box& box);
    void add_row(int y, Run run)
    {
        add_rows(y, y + 1, [run](int) { return run; });
    }
    /// Adds the pixels of `bounding_box` that are in all of at most four half-planes.
    void add_convex(const Box& bounding_box, std::initializer_list<HalfPlane> planes);
    /// Adds the part of a disc that is in both half-planes.
    void add_disc(Position centre, int diameter, const HalfPlane& first = {}, const HalfPlane& second = {});

    /// Draws all that is left to draw.
    void finish();

private:
    /// Adds the run that `run_at(y)` gives for each row. The rows must be within the bounds.
    void add_rows(int y1, int y2, auto run_at)
    {
        if (!deferred_)
            return spans_.add_rows(y1, y2, run_at);
        for (int y = y1; y < y2; ++y)
            defer_row(y, run_at(y));
    }
    void defer_row(int y, Run run);

    Painter& painter_;
    BoxBatch spans_{painter_};
    Box bounds_;
    bool deferred_;
    bool odd_ = false;
    /// This is true if one piece has covered the bounds since the kind of dash last changed.
    bool covered_ = false;
    /// These are bitmaps of the bounds, for even and for odd dashes.
    std::array<std::optional<WritableMapping>, 2> layers_;
};

} // namespace render::shape
