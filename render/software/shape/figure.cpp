#include "render/software/shape/figure.hpp"

#include "render/software/image.hpp"
#include "render/software/raster/words.hpp"

#include <utility>

namespace render::shape {

Figure::Figure(Painter& painter, const Box& bounding_box, bool deferred)
    : painter_{painter}, bounds_{bounding_box & painter.bounds()}, deferred_{deferred}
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
    for (int y = visible.y1; y < visible.y2; ++y)
        defer_row(y, {visible.x1, visible.x2});
}

void Figure::defer_row(int y, Run run)
{
    run = {std::max(run.x1, bounds_.x1) - bounds_.x1, std::min(run.x2, bounds_.x2) - bounds_.x1};
    if (run.empty())
        return;
    pace(16 + (run.x2 - run.x1) / 8);
    if (!layers_[odd_])
        layers_[odd_].emplace(Buffer{bounds_.size(), 1}.map_for_writing());
    raster::set_bits(layers_[odd_]->writable_row<std::uint8_t>(y - bounds_.y1).data(), run.x1, run.x2, true);
    if (auto& other = layers_[!odd_])
        raster::set_bits(other->writable_row<std::uint8_t>(y - bounds_.y1).data(), run.x1, run.x2, false);
}

void Figure::finish()
{
    spans_.flush();
    for (const bool odd : {true, false}) {
        set_odd(odd && layers_[odd]);
        if (const auto& layer = layers_[odd]) {
            for_each_run(layer->raw(), layer->bounds(), [&](const Box& run) { spans_.add(run + bounds_.corner()); });
            spans_.flush();
        }
    }
}

void Figure::add_convex(const Box& bounding_box, std::initializer_list<HalfPlane> planes)
{
    Box box = bounding_box & bounds_;
    pace(256 + 16 * std::max(box.height(), 0));
    for (const HalfPlane& plane : planes) {
        // Drop the rows in which even the most favoured column is outside; then the columns of an upright edge.
        const Wide best = plane.a * (plane.a > 0 ? box.x2 - 1 : box.x1);
        const Run rows = HalfPlane{plane.b, 0, plane.c + best}.cut({box.y1, box.y2}, 0);
        const Run columns = plane.b == 0 ? plane.cut({box.x1, box.x2}, 0) : Run{box.x1, box.x2};
        box = {columns.x1, rows.x1, columns.x2, rows.x2};
        if (box.empty())
            return;
    }

    // Their rows and columns count from the box's corner.
    std::array<Crossing, 4> lefts;
    std::array<Crossing, 4> rights;
    int left_count = 0;
    int right_count = 0;
    for (const auto [a, b, c] : planes) {
        if (a * (a > 0 ? box.x1 : box.x2 - 1) + b * (b > 0 ? box.y1 : box.y2 - 1) + c >= 0)
            continue; // Even the least favoured corner is inside.
        const Wide at_corner = a * box.x1 + b * box.y1 + c;
        if (a > 0)
            lefts.at(left_count++) = {-at_corner, -b, a};
        else
            rights.at(right_count++) = {at_corner + 1, b, -a};
    }
    if (left_count + right_count == 0)
        return add(box);
    add_rows(box.y1, box.y2, [&, box, left_count, right_count](int y) {
        double x1 = 0;
        double x2 = box.width();
        for (int i = 0; i < left_count; ++i)
            x1 = std::max(x1, lefts[i].at(y - box.y1));
        for (int i = 0; i < right_count; ++i)
            x2 = std::min(x2, rights[i].at(y - box.y1));
        return Run{box.x1 + static_cast<int>(x1), box.x1 + static_cast<int>(x2)};
    });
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
    const int whole_x = floor_of(centre.x);
    const auto column = [=](double offset) { return whole_x - floor_of(-(centre.x - whole_x + offset)); };
    add_rows(box.y1, box.y2, [=](int y) {
        const double depth = radius * radius - (y - centre.y) * (y - centre.y);
        Run row;
        if (depth > 0)
            row = {column(-std::sqrt(depth)), column(std::sqrt(depth))};
        else if (depth == 0 && y < centre.y && centre.x == whole_x)
            row = {whole_x, whole_x + 1};
        return second.cut(first.cut(row, y), y);
    });
}

} // namespace render::shape
