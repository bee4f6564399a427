#pragma once

#include "drivers/drm/kms/atomic.hpp"
#include "drivers/drm/kms/colours.hpp"
#include "render/region/region.hpp"

namespace drivers {

struct Plane {
    /// Without atomic mode setting, a primary plane is hidden and has no ID.
    KmsObject object;
    /// This has a bit for each CRTC that can show the plane, by their order in the card's list.
    std::uint32_t possible_crtcs = 0;
    /// These are the formats that the plane takes, each with the modifiers that it lists for it.
    std::map<std::uint32_t, std::vector<std::uint64_t>> formats;
};

/// Represents the hardware that scans a framebuffer out, with the planes that it has been given. It is a handle, which
/// is valid as long as the CrtcPool that it came from.
class Crtc {
public:
    Crtc(const Card& card, const KmsObject& object, const Plane& primary, const Plane* cursor)
        : card_{&card}, object_{&object}, primary_{&primary}, cursor_{cursor}
    {}

    const Card& card() const { return *card_; }
    const KmsObject& object() const { return *object_; }
    const KmsObject& plane() const { return primary_->object; }
    /// Returns null if the cursor needs the legacy calls.
    const KmsObject* cursor_plane() const { return cursor_ ? &cursor_->object : nullptr; }

    /// Shows another framebuffer through the legacy call, at the next refresh or at once. The card then sends an event.
    /// Returns zero, or the errno. Atomic commits can flip at once only since Linux 6.8, and this works beside them.
    int page_flip(std::uint32_t framebuffer, bool at_once) const;
    /// Tests a flip. Without atomic mode setting that is impossible, and the answer is yes.
    bool can_flip_to(std::uint32_t framebuffer) const;
    /// Returns the modifiers that the primary plane lists for a depth.
    std::vector<std::uint64_t> modifiers(int depth) const;
    /// Tells a driver that sends its pixels on, as over USB, that the front buffer was drawn in.
    void mark_dirty(std::uint32_t framebuffer, const render::Region& damage) const;

    /// These say which corrections a commit can carry.
    bool has_gamma_lut() const { return gamma_lut_size() > 1; }
    bool has_matrix() const { return object_->find("CTM").has_value(); }
    void add_colours(AtomicCommit& commit, const Colours& colours) const;
    /// Sets the gamma table through the legacy call. Returns false if the CRTC has none.
    bool set_legacy_gamma(const dix::GammaRamps& ramps) const;

    /// Returns the last vblank, without its period. Returns nothing if the driver counts no frames, as virtual ones do
    /// not.
    std::optional<dix::Refresh> latest_vblank() const;

private:
    int gamma_lut_size() const;

    const Card* card_;
    const KmsObject* object_;
    const Plane* primary_;
    const Plane* cursor_;
};

} // namespace drivers
