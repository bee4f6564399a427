#include "drivers/drm/kms/crtc.hpp"

#include "render/buffer/dma_buf.hpp"

#include <xf86drm.h>

namespace drivers {

int Crtc::page_flip(std::uint32_t framebuffer, bool at_once) const
{
    return -drmModePageFlip(card_->descriptor(), object_->id(), framebuffer,
                            DRM_MODE_PAGE_FLIP_EVENT | (at_once ? DRM_MODE_PAGE_FLIP_ASYNC : 0), nullptr);
}

bool Crtc::can_flip_to(std::uint32_t framebuffer) const
{
    if (!card_->is_atomic())
        return true;
    AtomicCommit commit{*card_};
    commit.set(plane(), "FB_ID", framebuffer);
    return commit.submit(DRM_MODE_ATOMIC_TEST_ONLY) == 0;
}

std::vector<std::uint64_t> Crtc::modifiers(int depth) const
{
    const auto found = primary_->formats.find(render::fourcc_of(depth));
    return found == primary_->formats.end() ? std::vector<std::uint64_t>{} : found->second;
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

int Crtc::gamma_lut_size() const
{
    const auto size = object_->find("GAMMA_LUT_SIZE");
    return card_->is_atomic() && size ? static_cast<int>(size->value) : 0;
}

void Crtc::add_colours(AtomicCommit& commit, const Colours& colours) const
{
    commit.set(*object_, "DEGAMMA_LUT", 0);
    if (colours.matrix == Colours::identity)
        commit.set(*object_, "CTM", 0);
    else
        commit.set_blob(*object_, "CTM", std::as_bytes(std::span{colours.matrix}));
    if (colours.gamma[0].empty())
        return commit.set(*object_, "GAMMA_LUT", 0);
    std::vector<drm_color_lut> table(gamma_lut_size());
    const auto ramp = [&](int channel) { return resampled(colours.gamma[channel], gamma_lut_size()); };
    const std::array ramps{ramp(0), ramp(1), ramp(2)};
    for (std::size_t i = 0; i < table.size(); ++i)
        table[i] = {ramps[0][i], ramps[1][i], ramps[2][i]};
    commit.set_blob(*object_, "GAMMA_LUT", std::as_bytes(std::span{table}));
}

bool Crtc::set_legacy_gamma(const dix::GammaRamps& ramps) const
{
    const os::Handle<drmModeCrtc, drmModeFreeCrtc> crtc{drmModeGetCrtc(card_->descriptor(), object_->id())};
    const int size = crtc ? crtc->gamma_size : 0;
    return size > 1 && drmModeCrtcSetGamma(card_->descriptor(), object_->id(), size, resampled(ramps[0], size).data(),
                                           resampled(ramps[1], size).data(), resampled(ramps[2], size).data()) == 0;
}

std::optional<dix::Refresh> Crtc::latest_vblank() const
{
    std::uint64_t count = 0;
    std::uint64_t nanoseconds = 0;
    if (drmCrtcGetSequence(card_->descriptor(), object_->id(), &count, &nanoseconds) != 0 || nanoseconds == 0)
        return std::nullopt;
    // Two cards can give their CRTCs the same IDs.
    const std::uint64_t counter = std::uint64_t{static_cast<std::uint32_t>(card_->descriptor())} << 32 | object_->id();
    return dix::Refresh{counter, count, os::Clock::time_point{std::chrono::nanoseconds{nanoseconds}}};
}

} // namespace drivers
