#include "dix/draw/regions.hpp"

#include "dix/drawable/drawable.hpp"
#include "render/software/image.hpp"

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

void require_combinable(const Client& client, const render::Region& first, const render::Region& second)
{
    if (!first.combines_within(second, client.account().limits().region_boxes))
        client.account().refuse("-maxregion");
}

render::Region region_of(const Client& client, std::span<const render::Box> boxes)
{
    constexpr std::size_t harmless = 256;
    if (boxes.size() <= harmless)
        return render::Region{boxes};
    const render::Region first = region_of(client, boxes.first(boxes.size() / 2));
    const render::Region second = region_of(client, boxes.subspan(boxes.size() / 2));
    require_combinable(client, first, second);
    return first | second;
}

render::Region region_of(Client& client, Pixmap& bitmap)
{
    client.await([&](Claims& claims) { bitmap.claim(claims, bitmap.bounds(), render::Access::read); });
    auto region = render::region_of_ones(bitmap.buffer(), client.account().limits().region_boxes);
    if (!region)
        client.account().refuse("-maxregion");
    return *std::move(region);
}

render::Region region_of(const Client& client, wire::List<x::Rectangle> rectangles, x::ClipOrdering ordering)
{
    std::vector<render::Box> boxes;
    boxes.reserve(rectangles.size());
    for (const x::Rectangle rectangle : rectangles) {
        if (!boxes.empty() && !may_follow(boxes.back(), box_of(rectangle), ordering))
            throw x::BadMatch{};
        boxes.push_back(box_of(rectangle));
    }
    return region_of(client, boxes);
}

std::vector<x::Rectangle> rectangles_of(const render::Region& region)
{
    std::vector<x::Rectangle> rectangles(region.boxes().size());
    std::ranges::transform(region.boxes(), rectangles.begin(), rectangle_of);
    return rectangles;
}

} // namespace dix
