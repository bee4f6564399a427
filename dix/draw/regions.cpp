#include "dix/draw/regions.hpp"

#include "dix/dispatch/hold.hpp"
#include "dix/drawable/drawable.hpp"
#include "render/region/region_builder.hpp"
#include "render/software/image.hpp"

namespace dix {
namespace {

constexpr std::size_t harmless_boxes = 256;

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

/// Unites two regions a few bands at a time, with pauses in between.
render::Region unite(const render::Region& first, const render::Region& second, render::Pacer& pacer)
{
    constexpr std::size_t boxes_in_step = 1 << 15;
    if (first.boxes().size() + second.boxes().size() <= boxes_in_step)
        return first | second;
    const auto end_of_step = [](const render::Region& region, int y) {
        const auto boxes = region.boxes();
        const std::size_t last =
            std::ranges::upper_bound(boxes, y, {}, &render::Box::y2) - boxes.begin() + boxes_in_step;
        return last < boxes.size() ? boxes[last].y2 : INT_MAX;
    };
    const render::Box all = first.extents().bounding_box(second.extents());
    render::RegionBuilder sum;
    for (render::Box strip = all; strip.y1 < all.y2; strip.y1 = strip.y2) {
        strip.y2 = std::min({end_of_step(first, strip.y1), end_of_step(second, strip.y1), all.y2});
        for (const render::Region part = first.part_in(strip) | second.part_in(strip);
             const render::Box& box : part.boxes())
            sum.add(box);
        pacer.pause_if_due();
    }
    return sum.finish();
}

} // namespace

void require_combinable(const Client& client, const render::Region& first, const render::Region& second)
{
    if (!first.combines_within(second, client.account().limits().region_boxes))
        client.account().refuse("-maxregion");
}

render::Region region_of(const Client& client, std::span<const render::Box> boxes, render::Pacer* pacer)
{
    if (boxes.size() <= harmless_boxes)
        return render::Region{boxes};
    const render::Region first = region_of(client, boxes.first(boxes.size() / 2), pacer);
    const render::Region second = region_of(client, boxes.subspan(boxes.size() / 2), pacer);
    require_combinable(client, first, second);
    if (!pacer)
        return first | second;
    pacer->pause_if_due();
    return unite(first, second, *pacer);
}

render::Region region_of(Client& client, Pixmap& bitmap, render::Pacer* pacer)
{
    if (!pacer)
        client.await([&](Claims& claims) { bitmap.claim(claims, bitmap.bounds(), render::Access::read); });
    auto region = render::region_of_ones(bitmap.buffer(), client.account().limits().region_boxes, pacer);
    if (!region)
        client.account().refuse("-maxregion");
    return *std::move(region);
}

render::Region region_of(Client& client, wire::List<x::Rectangle> rectangles, x::ClipOrdering ordering)
{
    std::vector<render::Box> boxes;
    boxes.reserve(rectangles.size());
    for (const x::Rectangle rectangle : rectangles) {
        if (!boxes.empty() && !may_follow(boxes.back(), box_of(rectangle), ordering))
            throw x::BadMatch{};
        boxes.push_back(box_of(rectangle));
    }
    Hold hold{client};
    return region_of(client, boxes, &hold);
}

std::vector<x::Rectangle> rectangles_of(const render::Region& region)
{
    std::vector<x::Rectangle> rectangles(region.boxes().size());
    std::ranges::transform(region.boxes(), rectangles.begin(), rectangle_of);
    return rectangles;
}

} // namespace dix
