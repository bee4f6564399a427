#pragma once

#include "drivers/drm/kms/assignment.hpp"
#include "drivers/drm/kms/crtc.hpp"

#include <set>

namespace drivers {

/// Holds a card's CRTCs and planes, and hands them out to monitors.
class CrtcPool : os::Pinned {
public:
    /// Says what a connector needs, by the ID of the CRTC that drives it or zero.
    struct Need {
        std::uint32_t possible_crtcs = 0;
        std::uint32_t current_crtc = 0;
    };

    /// Throws std::runtime_error if the card has gone.
    explicit CrtcPool(const Card& card);

    const Card& card() const { return card_; }
    const std::vector<KmsObject>& crtcs() const { return crtcs_; }
    bool has_cursor_planes() const { return !cursors_.empty(); }
    /// Returns whether every primary plane takes buffers of the depth.
    bool can_scan_out(int depth) const;

    /// Works like find_assignment(), and leaves out what is leased.
    int assign(std::span<const Need> needs, const std::function<int(std::span<const Crtc>)>& test) const;
    /// Returns the CRTC's bit in a set of possible ones.
    std::uint32_t bit_of(const Crtc& crtc) const { return 1U << index_of(crtc.object().id()).value(); }

    /// These are the IDs of the connectors, CRTCs and planes that lessees have, and the server must leave alone.
    std::set<std::uint32_t> leased;

private:
    std::optional<std::size_t> index_of(std::uint32_t crtc) const;
    std::vector<PlaneOffer> plane_offers() const;
    std::vector<Crtc> with_cursors(std::span<const CrtcChoice> choices) const;

    const Card& card_;
    /// They are in the card's order, by which encoders and planes name them.
    std::vector<KmsObject> crtcs_;
    std::vector<Plane> primaries_;
    std::vector<Plane> cursors_;
};

} // namespace drivers
