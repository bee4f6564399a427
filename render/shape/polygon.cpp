#include "render/shape/half_plane.hpp"
#include "render/shapes.hpp"

#include <boost/container/small_vector.hpp>

namespace render {
namespace {

/// Further left than any corner, so that columns which count from there are positive.
constexpr int far_left = -(1 << 16);

struct Edge {
    int top;
    int bottom;
    int winding;
    /// Its column on the current row.
    int x;
    shape::Crossing crossing;

    /// The first pixel that is not left of the edge.
    int column_on(int y) const { return static_cast<int>(crossing.at(y)) + far_left; }
};

using Edges = boost::container::small_vector<Edge, 64>;

void sort_edges(Painter& painter, std::span<Edge> edges, int Edge::* key)
{
    // They are nearly in order, so each has but a short way to go.
    constexpr std::size_t most_to_insert = 128;
    if (edges.size() <= most_to_insert) {
        for (auto next = edges.begin(); next != edges.end(); ++next)
            for (auto edge = next; edge != edges.begin() && edge[0].*key < edge[-1].*key; --edge)
                std::swap(edge[0], edge[-1]);
    } else if (!std::ranges::is_sorted(edges, {}, key)) {
        std::ranges::sort(edges, {}, [&](const Edge& edge) {
            painter.pace(16);
            return edge.*key;
        });
    }
}

/// The parts of the edges that cross rows of the painter's bounds, topmost first.
void collect_edges(std::span<const Point> points, Painter& painter, Edges& edges)
{
    const Box bounds = painter.bounds();
    edges.reserve(points.size());
    Point previous = points.back();
    for (const Point point : points) {
        painter.pace(32);
        const Point from = std::exchange(previous, point);
        const int top = std::max(std::min(from.y, point.y), bounds.y1);
        const int bottom = std::min(std::max(from.y, point.y), bounds.y2);
        if (top >= bottom)
            continue;
        const int winding = from.y < point.y ? 1 : -1;
        const shape::Wide dx = (point.x - from.x) * winding;
        const shape::Wide dy = (point.y - from.y) * winding;
        edges.push_back({top, bottom, winding, 0, {(from.x - far_left) * dy - from.y * dx, dx, dy}});
    }
    sort_edges(painter, {edges.data(), edges.size()}, &Edge::top);
}

void fill_row(BoxBatch& spans, FillRule rule, int y, std::span<Edge> crossing)
{
    spans.painter().pace(64 * std::ssize(crossing));
    for (Edge& edge : crossing)
        edge.x = edge.column_on(y);
    sort_edges(spans.painter(), crossing, &Edge::x);
    const int inside_mask = rule == FillRule::even_odd ? 1 : ~0;
    int winding = 0;
    int left = 0;
    for (const Edge& edge : crossing) {
        if ((winding & inside_mask) == 0)
            left = edge.x;
        winding += edge.winding;
        if ((winding & inside_mask) == 0)
            spans.add_row(y, {left, edge.x});
    }
}

/// For rows that the same edges cross.
void fill_rows(BoxBatch& spans, FillRule rule, int y1, int y2, std::span<Edge> crossing)
{
    if (crossing.size() == 2)
        return spans.add_rows(y1, y2, [one = crossing[0], other = crossing[1]](int y) {
            const int x1 = one.column_on(y);
            const int x2 = other.column_on(y);
            return Run{std::min(x1, x2), std::max(x1, x2)};
        });
    for (int y = y1; y < y2; ++y)
        fill_row(spans, rule, y, crossing);
}

} // namespace

void fill_polygon(Painter& painter, FillRule rule, std::span<const Point> points)
{
    if (points.size() < 3)
        return;
    Edges edges;
    collect_edges(points, painter, edges);

    BoxBatch spans{painter};
    // The edges that cross the row are those from `first` up to `last`; those before are done with.
    Edge* first = edges.data();
    Edge* last = first;
    Edge* const end = first + edges.size();
    for (int y = 0; first != end;) {
        if (first == last)
            y = first->top;
        while (last != end && last->top == y)
            ++last;
        int next_change = last == end ? INT_MAX : last->top;
        for (const Edge& edge : std::span{first, last})
            next_change = std::min(next_change, edge.bottom);
        fill_rows(spans, rule, y, next_change, {first, last});
        y = next_change;
        first = std::remove_if(std::reverse_iterator{last}, std::reverse_iterator{first}, [y](const Edge& edge) {
                    return edge.bottom == y;
                }).base();
    }
    spans.flush();
}

} // namespace render
