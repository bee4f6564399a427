#include "render/software/shape/ellipse.hpp"

namespace render {
namespace {

using namespace shape;

/// What is kept of an ellipse: the pixels in both half-planes or, if `reflex`, in either.
struct Wedge {
    HalfPlane first;
    HalfPlane second;
    bool reflex = false;
};

Wedge pie_slice(const Ellipse& ellipse, Sweep sweep)
{
    const auto clockwise_of = [&](int angle) { return Direction::near(ellipse.radius(angle)).turned(); };
    return {HalfPlane::facing(-clockwise_of(sweep.begin), ellipse.centre()),
            HalfPlane::facing(clockwise_of(sweep.end), ellipse.centre()), sweep.extent() > half_turn};
}

Wedge chord(const Ellipse& ellipse, Sweep sweep)
{
    const Position from = ellipse.radius(sweep.begin);
    const Position to = ellipse.radius(sweep.end);
    const bool on_axes = sweep.begin % quarter_turn == 0 && sweep.end % quarter_turn == 0;
    const Position doubled = (to - from) * 2;
    const Direction along =
        on_axes ? Direction{std::llround(doubled.x), std::llround(doubled.y)} : Direction::near(doubled);
    return {HalfPlane::facing(along.turned(), ellipse.centre(), (from + to) * 0.5)};
}

void fill_arc(Painter& painter, ArcMode mode, const Arc& arc)
{
    const Ellipse ellipse = Ellipse::of(arc);
    Box box = ellipse.bounding_box() & painter.bounds();
    if (box.empty() || arc.extent == 0 || arc.size.width == 0 || arc.size.height == 0)
        return;
    const Sweep sweep = Sweep::of(arc);
    Wedge wedge;
    if (!sweep.whole())
        wedge = mode == ArcMode::chord ? chord(ellipse, sweep) : pie_slice(ellipse, sweep);
    // Xvfb leaves the row half a pixel above the centre out of a slice that lies within the upper half.
    if (mode == ArcMode::pie_slice && sweep.begin > 0 && sweep.end < half_turn)
        box.y2 = std::min(box.y2, ellipse.doubled_centre.y >> 1);
    BoxBatch spans{painter};
    for (int y = box.y1; y < box.y2; ++y) {
        const auto fill = [&](Run run) { spans.add_row(y, run); };
        const Run row = ellipse.row(y);
        if (sweep.whole()) {
            fill(row);
        } else if (wedge.reflex) {
            fill(wedge.first.cut(row, y));
            fill(wedge.second.cut(wedge.first.complement().cut(row, y), y));
        } else {
            fill(wedge.second.cut(wedge.first.cut(row, y), y));
        }
    }
    spans.flush();
}

} // namespace

void fill_arcs(Painter& painter, ArcMode mode, std::span<const Arc> arcs)
{
    for (const Arc& arc : arcs)
        fill_arc(painter, mode, arc);
}

} // namespace render
