#include "render/shape/figure.hpp"

#include "render/raster/sources.hpp"
#include "render/shape/ellipse.hpp"

#include <array>

namespace render::shape {

Figure::Figure(Painter& painter, const Box& hull, bool exclusive) : painter_{painter}, bounds_{hull & painter.bounds()}
{
    if (exclusive && !bounds_.empty())
        drawn_.emplace(bounds_.size(), 1);
}

void Figure::add(const Box& box)
{
    const Box visible = box & bounds_;
    if (visible.empty())
        return;
    if (!drawn_)
        return painter_.fill(visible);
    for (int y = visible.y1; y < visible.y2; ++y)
        add_new_pixels(y - bounds_.y1, visible.x1 - bounds_.x1, visible.x2 - bounds_.x1);
}

void Figure::add_new_pixels(int y, int x1, int x2)
{
    const std::uint8_t* row = drawn_->row(y);
    for (int x = raster::find_bit(row, x1, x2, false); x < x2;) {
        const Box run{x, y, raster::find_bit(row, x, x2, true), y + 1};
        painter_.fill(run + bounds_.corner());
        raster::blend_solid(raster::Target::of(*drawn_, run), {.keep = 0, .flip = ~Pixel{0}});
        x = raster::find_bit(row, run.x2, x2, false);
    }
}

void Figure::add_convex(const Box& hull, std::initializer_list<HalfPlane> planes)
{
    Box box = hull & bounds_;
    for (const HalfPlane& plane : planes) {
        // Drop the rows in which even the most favoured column is outside; then the columns of an upright edge.
        const Wide best = plane.a * (plane.a > 0 ? box.x2 - 1 : box.x1);
        const Run rows = Run{box.y1, box.y2}.within({plane.b, 0, plane.c + best}, 0);
        const Run columns = plane.b == 0 ? Run{box.x1, box.x2}.within(plane, 0) : Run{box.x1, box.x2};
        box = {columns.x1, rows.x1, columns.x2, rows.x2};
        if (box.empty())
            return;
    }

    // Left edges are kept from the front, right edges from the back.
    std::array<Quotient, 6> edges;
    auto* lefts_end = edges.begin();
    auto* rights = edges.end();
    for (const auto [a, b, c] : planes) {
        if (a > 0 && b != 0)
            *lefts_end++ = {-(b * box.y1 + c), -b, a};
        else if (a < 0 && b != 0)
            *--rights = {b * box.y1 + c + 1, b, -a};
    }
    if (lefts_end == edges.begin() && rights == edges.end())
        return add(box);

    for (int y = box.y1; y < box.y2; ++y) {
        Wide x1 = box.x1;
        Wide x2 = box.x2;
        for (auto* edge = edges.begin(); edge != lefts_end; edge++->advance())
            x1 = std::max(x1, edge->value());
        for (auto* edge = rights; edge != edges.end(); edge++->advance())
            x2 = std::min(x2, edge->value());
        if (x1 < x2)
            add({static_cast<int>(x1), y, static_cast<int>(x2), y + 1});
    }
}

void Figure::add_disc(Position centre, int diameter, const HalfPlane& plane)
{
    const double radius = diameter / 2.0;
    const Box box = centre.surroundings(radius) & bounds_;
    if (box.empty())
        return;
    const double whole_x = std::floor(centre.x);
    const auto column = [&](double offset) {
        return static_cast<int>(whole_x + std::ceil(centre.x - whole_x + offset));
    };
    for (int y = box.y1; y < box.y2; ++y) {
        const double depth = radius * radius - (y - centre.y) * (y - centre.y);
        if (depth > 0)
            add(Run{column(-std::sqrt(depth)), column(std::sqrt(depth))}.within(plane, y).on_row(y));
    }
}

} // namespace render::shape
