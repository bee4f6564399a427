#include "drivers/drm/kms/crtc.hpp"

#include "drivers/drm/output/arrangement.hpp"

#include <cmath>

#include <drm_fourcc.h>
#include <xf86drm.h>

namespace drivers {
namespace {

std::vector<std::uint16_t> resampled(const std::vector<std::uint16_t>& ramp, int size)
{
    std::vector<std::uint16_t> result(size);
    for (int i = 0; i < size; ++i) {
        const double share = 1.0 * i / (size - 1);
        if (ramp.empty()) {
            result[i] = static_cast<std::uint16_t>(std::lround(share * 0xffff));
            continue;
        }
        const double place = share * static_cast<double>(ramp.size() - 1);
        const auto below = static_cast<std::size_t>(place);
        const double above = ramp[std::min(below + 1, ramp.size() - 1)];
        result[i] = static_cast<std::uint16_t>(std::lround(std::lerp(ramp[below], above, place - std::floor(place))));
    }
    return result;
}

std::vector<std::uint64_t> modifiers_of(const Card& card, const KmsObject& plane)
{
    const auto formats = plane.find("IN_FORMATS");
    const os::Handle<drmModePropertyBlobRes, drmModeFreePropertyBlob> blob{
        formats ? drmModeGetPropertyBlob(card.descriptor(), formats->value) : nullptr};
    std::vector<std::uint64_t> modifiers;
    for (drmModeFormatModifierIterator each{}; blob && drmModeFormatModifierBlobIterNext(blob.get(), &each);)
        if (each.fmt == DRM_FORMAT_XRGB8888)
            modifiers.push_back(each.mod);
    return modifiers;
}

} // namespace

std::vector<Crtc> Crtc::all_of(const Card& card)
{
    std::vector<Crtc> all;
    const Card::Resources resources = card.resources();
    for (const std::uint32_t id : items(resources->crtcs, resources->count_crtcs))
        all.push_back({card, id});
    // On some cards a plane fits several CRTCs, and a commit cannot move it straight from one to another.
    // Here each CRTC has a constraint, on the primary planes that it can use.
    std::vector<KmsObject> primaries;
    std::vector<CrtcConstraint> constraints(all.size());
    for (const std::uint32_t id : card.plane_ids()) {
        const os::Handle<drmModePlane, drmModeFreePlane> plane{drmModeGetPlane(card.descriptor(), id)};
        const KmsObject object{card, id};
        const auto type = object.find("type");
        if (!plane || !type || type->value != DRM_PLANE_TYPE_PRIMARY)
            continue;
        for (std::size_t index = 0; index < all.size(); ++index) {
            constraints[index].possible |= (plane->possible_crtcs >> index & 1) << primaries.size();
            if (plane->crtc_id == all[index].object_.id())
                constraints[index].current = primaries.size();
        }
        primaries.push_back(object);
    }
    const auto assigned = assign_crtcs(constraints);
    if (!assigned)
        throw std::runtime_error{card.path() + " has too few primary planes: name another card with -device"};
    for (std::size_t index = 0; index < all.size(); ++index) {
        if (const auto plane = (*assigned)[index])
            all[index].plane_ = primaries[*plane];
        all[index].modifiers_ = modifiers_of(card, all[index].plane_);
    }
    return all;
}

int Crtc::flip(std::uint32_t framebuffer, const render::Region& damage, const os::Fd& fence) const
{
    if (!card_->is_atomic())
        return -drmModePageFlip(card_->descriptor(), object_.id(), framebuffer, DRM_MODE_PAGE_FLIP_EVENT, nullptr);
    static_assert(sizeof(render::Box) == sizeof(drm_mode_rect));
    AtomicCommit commit{*card_};
    commit.set(plane_, "FB_ID", framebuffer);
    commit.set_blob(plane_, "FB_DAMAGE_CLIPS", std::as_bytes(damage.boxes()));
    if (fence)
        commit.set(plane_, "IN_FENCE_FD", fence.get());
    return commit.submit(DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT);
}

int Crtc::flip_at_once(std::uint32_t framebuffer) const
{
    // Atomic commits can do this only since Linux 6.8, and the legacy call works beside them.
    return -drmModePageFlip(card_->descriptor(), object_.id(), framebuffer,
                            DRM_MODE_PAGE_FLIP_EVENT | DRM_MODE_PAGE_FLIP_ASYNC, nullptr);
}

bool Crtc::can_flip_to(std::uint32_t framebuffer) const
{
    if (!card_->is_atomic())
        return true;
    AtomicCommit commit{*card_};
    commit.set(plane_, "FB_ID", framebuffer);
    return commit.submit(DRM_MODE_ATOMIC_TEST_ONLY) == 0;
}

void Crtc::mark_dirty(std::uint32_t framebuffer, const render::Region& damage) const
{
    const render::Region few = damage.boxes().size() > DRM_MODE_FB_DIRTY_MAX_CLIPS ? damage.extents() : damage;
    std::vector<drmModeClip> clips;
    const auto word = [](int value) { return static_cast<std::uint16_t>(value); };
    for (const render::Box& box : few.boxes())
        clips.push_back({word(box.x1), word(box.y1), word(box.x2), word(box.y2)});
    drmModeDirtyFB(card_->descriptor(), framebuffer, clips.data(), clips.size());
}

bool Crtc::set_gamma(const dix::GammaRamps& ramps) const
{
    // On an atomic card, the kernel turns this call into a commit that also clears any colour matrix.
    const os::Handle<drmModeCrtc, drmModeFreeCrtc> crtc{drmModeGetCrtc(card_->descriptor(), object_.id())};
    const int size = crtc ? crtc->gamma_size : 0;
    return size > 1 && drmModeCrtcSetGamma(card_->descriptor(), object_.id(), size, resampled(ramps[0], size).data(),
                                           resampled(ramps[1], size).data(), resampled(ramps[2], size).data()) == 0;
}

std::optional<dix::Refresh> Crtc::latest_vblank() const
{
    std::uint64_t count = 0;
    std::uint64_t nanoseconds = 0;
    if (drmCrtcGetSequence(card_->descriptor(), object_.id(), &count, &nanoseconds) != 0 || nanoseconds == 0)
        return std::nullopt;
    return dix::Refresh{object_.id(), count, os::Clock::time_point{std::chrono::nanoseconds{nanoseconds}}};
}

} // namespace drivers
