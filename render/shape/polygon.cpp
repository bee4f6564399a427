#include "render/shape/half_plane.hpp"
#include "render/shapes.hpp"

#include <array>
#include <memory_resource>
#include <vector>

namespace render {
namespace {

using shape::Quotient;
using shape::Wide;

struct Edge {
    int top;
    int bottom;
    int winding;
    /// The first pixel of the current row that is not left of the edge.
    Quotient x;
};

using Edges = std::pmr::vector<Edge>;

/// The parts of the edges that cross rows of `bounds`, topmost first.
void collect_edges(std::span<const Point> points, const Box& bounds, Edges& edges)
{
    edges.reserve(points.size());
    Point previous = points.back();
    for (const Point point : points) {
        const bool down = previous.y < point.y;
        const Point upper = down ? previous : point;
        const Point lower = down ? point : previous;
        previous = point;
        const int top = std::max(upper.y, bounds.y1);
        const int bottom = std::min(lower.y, bounds.y2);
        if (top >= bottom)
            continue;
        const auto [dx, dy] = shape::Direction::between(upper, lower);
        edges.push_back({top, bottom, down ? 1 : -1, {upper.x * dy + (top - upper.y) * dx, dx, dy}});
    }
    std::ranges::sort(edges, {}, &Edge::top);
}

void fill_row(SpanBatch& spans, FillRule rule, int y, std::span<Edge> crossing)
{
    const auto x_of = [](const Edge& edge) { return static_cast<int>(edge.x.value()); };
    if (!std::ranges::is_sorted(crossing, {}, x_of))
        std::ranges::sort(crossing, {}, x_of);
    const int inside_mask = rule == FillRule::even_odd ? 1 : ~0;
    int winding = 0;
    int left = 0;
    for (Edge& edge : crossing) {
        if ((winding & inside_mask) == 0)
            left = x_of(edge);
        winding += edge.winding;
        if ((winding & inside_mask) == 0)
            spans.add(y, left, x_of(edge));
        edge.x.advance();
    }
}

} // namespace

void fill_polygon(Painter& painter, FillRule rule, std::span<const Point> points)
{
    if (points.size() < 3)
        return;
    std::array<std::byte, 64 * sizeof(Edge)> room_for_most;
    std::pmr::monotonic_buffer_resource memory{room_for_most.data(), room_for_most.size()};
    Edges edges{&memory};
    collect_edges(points, painter.bounds(), edges);

    SpanBatch spans{painter};
    // The edges that cross the row are those from `first` up to `last`; those before are done with.
    auto first = edges.begin();
    auto last = first;
    for (int y = 0; first != edges.end();) {
        if (first == last)
            y = first->top;
        while (last != edges.end() && last->top == y)
            ++last;
        fill_row(spans, rule, y++, {first, last});
        first = std::remove_if(std::reverse_iterator{last}, std::reverse_iterator{first}, [y](const Edge& edge) {
                    return edge.bottom == y;
                }).base();
    }
}

} // namespace render
