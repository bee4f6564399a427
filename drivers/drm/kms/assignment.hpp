#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

/// Finds CRTCs and primary planes for monitors. Both are named by their places in the card's lists.
namespace drivers {

struct CrtcNeed {
    /// This has a bit for each CRTC that will do.
    std::uint32_t possible_crtcs = 0;
    std::optional<std::size_t> current_crtc;
};

struct PlaneOffer {
    std::uint32_t possible_crtcs = 0;
    std::optional<std::size_t> current_crtc;
};

struct CrtcChoice {
    std::size_t crtc = 0;
    std::size_t plane = 0;

    bool operator==(const CrtcChoice&) const = default;
};

/// Offers `test` assignments, each with one choice for each need, until it returns zero. Those that move the fewest
/// monitors come first. Returns zero, or the errno of the first refusal, or ENOSPC if there is no assignment at all.
/// The search is bounded, and ends at an error that no other assignment could mend.
int find_assignment(std::span<const CrtcNeed> needs, std::span<const PlaneOffer> planes,
                    const std::function<int(std::span<const CrtcChoice>)>& test);

} // namespace drivers
