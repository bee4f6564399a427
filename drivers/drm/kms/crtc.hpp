#pragma once

#include "dix/screen/connector.hpp"
#include "drivers/drm/kms/atomic.hpp"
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

    /// Shows another framebuffer from the next refresh on. The card then sends an event.
    /// Returns zero, or the errno.
    int flip(std::uint32_t framebuffer, const render::Region& damage) const;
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
};

} // namespace drivers
