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

void sort_edges(Painter& painter, std::span<Edge> edges, auto key)
{
    constexpr std::size_t most_at_once = 4096;
    const auto slowly = [&](const Edge& edge) {
        painter.pace(16);
        return key(edge);
    };
    if (edges.size() > most_at_once)
        std::ranges::sort(edges, {}, slowly);
    else if (!std::ranges::is_sorted(edges, {}, key))
        std::ranges::sort(edges, {}, key);
}

/// The parts of the edges that cross rows of the painter's bounds, topmost first.
void collect_edges(std::span<const Point> points, Painter& painter, Edges& edges)
{
    const Box bounds = painter.bounds();
    edges.reserve(points.size());
    Point previous = points.back();
    for (const Point point : points) {
        painter.pace(32);
        const bool down = previous.y < point.y;
        const Point upper = down ? previous : point;
        const Point lower = down ? point : previous;
        previous = point;
        const int top = std::max(upper.y, bounds.y1);
        const int bottom = std::min(lower.y, bounds.y2);
        if (top >= bottom)
            continue;
        const auto [dx, dy] = shape::Direction::between(upper, lower);
        edges.push_back({top, bottom, down ? 1 : -1,
                         top == upper.y ? Quotient::starting_at(upper.x, dx, dy)
                                        : Quotient{upper.x * dy + (top - upper.y) * dx, dx, dy}});
    }
    sort_edges(painter, edges, [](const Edge& edge) { return edge.top; });
}

void fill_row(BoxBatch& spans, FillRule rule, int y, std::span<Edge> crossing)
{
    const auto x_of = [](const Edge& edge) { return static_cast<int>(edge.x.value()); };
    sort_edges(spans.painter(), crossing, x_of);
    const int inside_mask = rule == FillRule::even_odd ? 1 : ~0;
    int winding = 0;
    int left = 0;
    for (Edge& edge : crossing) {
        if ((winding & inside_mask) == 0)
            left = x_of(edge);
        winding += edge.winding;
        if ((winding & inside_mask) == 0)
            spans.add_row(y, left, x_of(edge));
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
    collect_edges(points, painter, edges);

    BoxBatch spans{painter};
    // The edges that cross the row are those from `first` up to `last`; those before are done with.
    auto first = edges.begin();
    auto last = first;
    for (int y = 0; first != edges.end();) {
        if (first == last)
            y = first->top;
        while (last != edges.end() && last->top == y)
            ++last;
        painter.pace(64 * (last - first));
        fill_row(spans, rule, y++, {first, last});
        first = std::remove_if(std::reverse_iterator{last}, std::reverse_iterator{first}, [y](const Edge& edge) {
                    return edge.bottom == y;
                }).base();
    }
    spans.flush();
}

} // namespace render
