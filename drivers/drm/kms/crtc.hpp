#pragma once

#include "dix/screen/connector.hpp"
#include "drivers/drm/kms/atomic.hpp"
#include "os/fd.hpp"
#include "render/region/region.hpp"

namespace drivers {

/// Represents the hardware that scans a framebuffer out, with its primary plane.
class Crtc {
public:
    /// Returns the CRTCs in the card's order, by which encoders and planes name them.
    static std::vector<Crtc> all_of(const Card& card);

    const Card& card() const { return *card_; }
    const KmsObject& object() const { return object_; }
    /// Returns the primary plane. Without atomic mode setting, the plane is hidden and has no ID.
    const KmsObject& plane() const { return plane_; }

    /// Shows another framebuffer from the first refresh after the fence, which may be empty. The card then sends an
    /// event. Returns zero, or the errno.
    int flip(std::uint32_t framebuffer, const render::Region& damage, const os::Fd& fence = {}) const;
    /// Works like flip(), but in the middle of a refresh.
    int flip_at_once(std::uint32_t framebuffer) const;
    /// Tests a flip. Without atomic mode setting that is impossible, and the answer is yes.
    bool can_flip_to(std::uint32_t framebuffer) const;
    /// Returns the modifiers that the primary plane lists for depth 24.
    const std::vector<std::uint64_t>& modifiers() const { return modifiers_; }
    /// Tells a driver that sends its pixels on, as over USB, that the front buffer was drawn in.
    void mark_dirty(std::uint32_t framebuffer, const render::Region& damage) const;

    /// Empty ramps change nothing in the picture. Returns false if the CRTC has no table.
    bool set_gamma(const dix::GammaRamps& ramps) const;
    /// Returns the last vblank, without its period. Returns nothing if the driver counts no frames, as virtual ones do
    /// not.
    std::optional<dix::Refresh> latest_vblank() const;

private:
    Crtc(const Card& card, std::uint32_t id) : card_{&card}, object_{card, id} {}

    const Card* card_;
    KmsObject object_;
    KmsObject plane_;
    std::vector<std::uint64_t> modifiers_;
};

} // namespace drivers
