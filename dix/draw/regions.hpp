#pragma once

#include "dix/dispatch/client.hpp"
#include "dix/drawable/pixmap.hpp"
#include "render/pacer.hpp"

/// These functions build the regions that clients ask for. Crossing stripes make one that grows with the square of
/// their number, so all of these throw BadAlloc, before they do the work, if the result might have too many boxes.
namespace dix {

/// Returns the union of a request's rectangles. Throws BadMatch if they are not in the order that the client claims.
/// This may pause, and holds nothing meanwhile, so look up the request's resources again afterwards.
render::Region region_of(Client& client, wire::List<x::Rectangle> rectangles,
                         x::ClipOrdering ordering = x::ClipOrdering::unsorted);
/// Returns the union of boxes. With a pacer, it may pause.
render::Region region_of(const Client& client, std::span<const render::Box> boxes, render::Pacer* pacer = nullptr);
/// Returns the pixels of a bitmap that are set. Throws Client::Blocked while a paused request is drawing on it. With a
/// pacer that has claimed the bitmap, it may pause.
render::Region region_of(Client& client, Pixmap& bitmap, render::Pacer* pacer = nullptr);

/// Throws BadAlloc if any operation on the two regions might give too many boxes.
void require_combinable(const Client& client, const render::Region& first, const render::Region& second);

inline Charge charge_for(const Client& client, const render::Region& region)
{
    return client.charge(region.boxes().size_bytes());
}

/// Makes a clip for a graphics context.
inline std::shared_ptr<const render::Region> share_clip(const Client& client, render::Region region)
{
    Charge charge = charge_for(client, region);
    return share_charged(std::move(region), std::move(charge));
}

std::vector<x::Rectangle> rectangles_of(const render::Region& region);

} // namespace dix
