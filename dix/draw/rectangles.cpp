#include "dix/draw/rectangles.hpp"

#include "dix/draw/drawable.hpp"

namespace dix {
namespace {

bool may_follow(const render::Box& previous, const render::Box& next, x::ClipOrdering ordering)
{
    switch (ordering) {
    case x::ClipOrdering::unsorted: return true;
    case x::ClipOrdering::y_sorted: return next.y1 >= previous.y1;
    case x::ClipOrdering::yx_sorted: return std::pair{next.y1, next.x1} >= std::pair{previous.y1, previous.x1};
    case x::ClipOrdering::yx_banded:
        return next.y1 == previous.y1 ? next.y2 == previous.y2 && next.x1 >= previous.x2 : next.y1 >= previous.y2;
    }
    return false;
}

} // namespace

render::Region region_of(wire::List<x::Rectangle> rectangles, x::ClipOrdering ordering)
{
    std::vector<render::Box> boxes;
    boxes.reserve(rectangles.size());
    for (const x::Rectangle rectangle : rectangles) {
        if (!boxes.empty() && !may_follow(boxes.back(), box_of(rectangle), ordering))
            throw x::BadMatch{};
        boxes.push_back(box_of(rectangle));
    }
    return render::Region{boxes};
}

std::vector<x::Rectangle> rectangles_of(const render::Region& region)
{
    std::vector<x::Rectangle> rectangles(region.boxes().size());
    std::ranges::transform(region.boxes(), rectangles.begin(), rectangle_of);
    return rectangles;
}

} // namespace dix
