#include "render/software/shape/half_plane.hpp"
#include "render/software/shapes.hpp"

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
    // From one row to the next, each has but a short way to go.
    constexpr std::size_t most_to_insert = 32;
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

/// The parts of the edges that cross rows of the painter's bounds.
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

void fill_between(BoxBatch& spans, int y1, int y2, const Edge& one, const Edge& other)
{
    spans.add_rows(y1, y2, [one, other](int y) {
        const int x1 = one.column_on(y);
        const int x2 = other.column_on(y);
        return Run{std::min(x1, x2), std::max(x1, x2)};
    });
}

/// Most polygons go down once and up once, and need no sorting. Returns false, and draws nothing, for any other.
bool fill_if_two_sided(BoxBatch& spans, std::span<const Edge> edges)
{
    const auto before = [&](std::size_t index) { return (index == 0 ? edges.size() : index) - 1; };
    int summits = 0;
    std::size_t down = 0;
    for (std::size_t index = 0; index < edges.size(); ++index) {
        if (edges[index].winding > edges[before(index)].winding) {
            ++summits;
            down = index;
        }
    }
    if (summits != 1)
        return false;
    std::size_t up = before(down);
    for (int y = edges[down].top; edges[down].winding > 0;) {
        const int bottom = std::min(edges[down].bottom, edges[up].bottom);
        fill_between(spans, std::exchange(y, bottom), bottom, edges[down], edges[up]);
        if (edges[down].bottom == bottom)
            down = down + 1 == edges.size() ? 0 : down + 1;
        if (edges[up].bottom == bottom)
            up = before(up);
    }
    return true;
}

void fill_any(BoxBatch& spans, FillRule rule, std::span<Edge> edges)
{
    sort_edges(spans.painter(), edges, &Edge::top);
    // The edges that cross the row are those from `first` up to `last`; those before are done with.
    auto first = edges.begin();
    auto last = first;
    for (int y = 0; first != edges.end();) {
        if (first == last)
            y = first->top;
        while (last != edges.end() && last->top == y)
            ++last;
        int next_change = last == edges.end() ? INT_MAX : last->top;
        for (const Edge& edge : std::span{first, last})
            next_change = std::min(next_change, edge.bottom);
        if (last - first == 2)
            fill_between(spans, std::exchange(y, next_change), next_change, first[0], first[1]);
        for (; y < next_change; ++y)
            fill_row(spans, rule, y, {first, last});
        first = std::remove_if(std::reverse_iterator{last}, std::reverse_iterator{first}, [y](const Edge& edge) {
                    return edge.bottom == y;
                }).base();
    }
}

} // namespace

void fill_polygon(Painter& painter, FillRule rule, std::span<const Point> points)
{
    if (points.size() < 3)
        return;
    Edges edges;
    collect_edges(points, painter, edges);
    BoxBatch spans{painter};
    if (!fill_if_two_sided(spans, {edges.data(), edges.size()}))
        fill_any(spans, rule, {edges.data(), edges.size()});
    spans.flush();
}

} // namespace render
