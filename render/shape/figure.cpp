#include "render/shape/figure.hpp"

#include "render/image.hpp"

#include <utility>

namespace render::shape {

Figure::Figure(Painter& painter, const Box& hull, bool deferred)
    : painter_{painter}, bounds_{hull & painter.bounds()}, deferred_{deferred}
{}

void Figure::set_odd(bool odd)
{
    if (std::exchange(odd_, odd) == odd)
        return;
    spans_.flush();
    painter_.use_odd_dash_source(odd);
    covered_ = false;
}

void Figure::add(const Box& box)
{
    const Box visible = box & bounds_;
    if (visible.empty() || covered_)
        return;
    covered_ = visible == bounds_;
    if (!deferred_)
        return spans_.add(visible);
    pace(64 + visible.area() / 8);
    if (!layers_[odd_])
        layers_[odd_].emplace(bounds_.size(), 1);
    for (const bool odd : {false, true})
        if (layers_[odd])
            raster::blend_solid(raster::Target::of(*layers_[odd], visible - bounds_.corner()),
                                {0, odd == odd_ ? ~Pixel{0} : 0});
}

void Figure::finish()
{
    spans_.flush();
    for (const bool odd : {true, false}) {
        set_odd(odd && layers_[odd]);
        if (const auto& layer = layers_[odd])
            for_each_run(layer->view(), layer->bounds(),
                         [&](const Box& run) { painter_.fill(run + bounds_.corner()); });
    }
}

void Figure::add_convex(const Box& hull, std::initializer_list<HalfPlane> planes)
{
    Box box = hull & bounds_;
    pace(256 + 16 * std::max(box.height(), 0));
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
        if (a * (a > 0 ? box.x1 : box.x2 - 1) + b * (b > 0 ? box.y1 : box.y2 - 1) + c >= 0)
            continue; // Even the least favoured corner is inside.
        if (a > 0)
            *lefts_end++ = {-(b * box.y1 + c), -b, a};
        else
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
            add_row(y, {static_cast<int>(x1), static_cast<int>(x2)});
    }
}

void Figure::add_disc(Position centre, int diameter, const HalfPlane& first, const HalfPlane& second)
{
    const double radius = diameter / 2.0;
    const Box box = centre.surroundings(radius) & bounds_;
    if (box.empty())
        return;
    pace(256 + 16 * box.height());
    const Position furthest{std::max(centre.x - box.x1, box.x2 - centre.x),
                            std::max(centre.y - box.y1, box.y2 - centre.y)};
    if (furthest.length() < radius)
        return add_convex(box, {first, second});
    const double whole_x = std::floor(centre.x);
    const auto column = [&](double offset) {
        return static_cast<int>(whole_x + std::ceil(centre.x - whole_x + offset));
    };
    for (int y = box.y1; y < box.y2; ++y) {
        const double depth = radius * radius - (y - centre.y) * (y - centre.y);
        if (depth > 0)
            add_row(y, Run{column(-std::sqrt(depth)), column(std::sqrt(depth))}.within(first, y).within(second, y));
        else if (depth == 0 && y < centre.y && centre.x == whole_x)
            add_row(y, Run{column(0), column(1)}.within(first, y).within(second, y));
    }
}

} // namespace render::shape
