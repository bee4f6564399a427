#include "drivers/drm/kms/crtc_pool.hpp"

#include "render/buffer/dma_buf.hpp"

#include <bit>

namespace drivers {
namespace {

using PlaneHandle = os::Handle<drmModePlane, drmModeFreePlane>;

Plane describe_plane(const Card& card, const drmModePlane& info)
{
    Plane plane{{card, info.plane_id}, info.possible_crtcs};
    for (const std::uint32_t format : items(info.formats, info.count_formats))
        plane.formats[format];
    const auto list = plane.object.find("IN_FORMATS");
    const os::Handle<drmModePropertyBlobRes, drmModeFreePropertyBlob> blob{
        list ? drmModeGetPropertyBlob(card.descriptor(), list->value) : nullptr};
    for (drmModeFormatModifierIterator each{}; blob && drmModeFormatModifierBlobIterNext(blob.get(), &each);)
        plane.formats[each.fmt].push_back(each.mod);
    return plane;
}

} // namespace

CrtcPool::CrtcPool(const Card& card) : card_{card}
{
    const Card::Resources resources = card.resources();
    for (const std::uint32_t id : items(resources->crtcs, resources->count_crtcs)) {
        if (!card.is_atomic())
            primaries_.push_back({.possible_crtcs = 1U << crtcs_.size()});
        crtcs_.emplace_back(card, id);
    }
    for (const std::uint32_t id : card.plane_ids()) {
        const PlaneHandle info{drmModeGetPlane(card.descriptor(), id)};
        if (!info)
            continue;
        Plane plane = describe_plane(card, *info);
        const auto type = plane.object.find("type");
        if (type && type->value == DRM_PLANE_TYPE_PRIMARY)
            primaries_.push_back(std::move(plane));
        else if (type && type->value == DRM_PLANE_TYPE_CURSOR && card.has_atomic_cursor())
            cursors_.push_back(std::move(plane));
    }
    // A cursor plane that only one CRTC can use is handed out before those that others might need.
    std::ranges::stable_sort(cursors_, {}, [](const Plane& plane) { return std::popcount(plane.possible_crtcs); });
}

bool CrtcPool::can_scan_out(int depth) const
{
    return std::ranges::all_of(primaries_,
                               [&](const Plane& plane) { return plane.formats.contains(render::fourcc_of(depth)); });
}

std::optional<std::size_t> CrtcPool::index_of(std::uint32_t crtc) const
{
    const auto found = std::ranges::find(crtcs_, crtc, &KmsObject::id);
    return found == crtcs_.end() ? std::nullopt : std::optional<std::size_t>{found - crtcs_.begin()};
}

std::vector<PlaneOffer> CrtcPool::plane_offers() const
{
    std::vector<PlaneOffer> offers;
    for (const Plane& plane : primaries_) {
        const PlaneHandle info{card_.is_atomic() ? drmModeGetPlane(card_.descriptor(), plane.object.id()) : nullptr};
        offers.push_back(
            {leased.contains(plane.object.id()) ? 0 : plane.possible_crtcs, index_of(info ? info->crtc_id : 0)});
    }
    return offers;
}

std::vector<Crtc> CrtcPool::with_cursors(std::span<const CrtcChoice> choices) const
{
    std::vector<Crtc> crtcs;
    std::set taken = leased;
    for (const CrtcChoice& choice : choices) {
        const auto cursor = std::ranges::find_if(cursors_, [&](const Plane& plane) {
            return (plane.possible_crtcs >> choice.crtc & 1) && taken.insert(plane.object.id()).second;
        });
        crtcs.emplace_back(card_, crtcs_.at(choice.crtc), primaries_[choice.plane],
                           cursor == cursors_.end() ? nullptr : &*cursor);
    }
    return crtcs;
}

int CrtcPool::assign(std::span<const Need> needs, const std::function<int(std::span<const Crtc>)>& test) const
{
    std::uint32_t free_crtcs = 0;
    for (std::size_t index = 0; index < crtcs_.size(); ++index)
        free_crtcs |= leased.contains(crtcs_[index].id()) ? 0 : 1U << index;
    std::vector<CrtcNeed> by_index;
    for (const Need& need : needs)
        by_index.push_back({need.possible_crtcs & free_crtcs, index_of(need.current_crtc)});
    return find_assignment(by_index, plane_offers(),
                           [&](std::span<const CrtcChoice> choices) { return test(with_cursors(choices)); });
}

} // namespace drivers
