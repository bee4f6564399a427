#include "drivers/drm/kms/assignment.hpp"

#include <algorithm>
#include <cerrno>
#include <numeric>

namespace drivers {
namespace {

constexpr std::size_t most_crtcs = 32;
/// Three monitors on four CRTCs can be assigned in this many ways.
constexpr int most_tests = 24;
constexpr int most_steps = 10'000;

/// Returns the numbers below `count`, with those first that `is_preferred`.
std::vector<std::size_t> in_order_of_preference(std::size_t count, const auto& is_preferred)
{
    std::vector<std::size_t> order(count);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_partition(order, is_preferred);
    return order;
}

class AssignmentSearch {
public:
    using Test = std::function<int(std::span<const CrtcChoice>)>;

    // The choices that are made last are varied first, so monitors that are lit go to the front.
    AssignmentSearch(std::span<const CrtcNeed> needs, std::span<const PlaneOffer> planes, const Test& test)
        : needs_{needs},
          planes_{planes},
          test_{test},
          order_{
              in_order_of_preference(needs.size(), [&](std::size_t i) { return needs[i].current_crtc.has_value(); })},
          choices_(needs.size()),
          is_plane_taken_(planes.size())
    {}

    int run()
    {
        choose(0, 0);
        return result_.value_or(ENOSPC);
    }

private:
    /// Returns whether the search is over.
    bool choose(std::size_t depth, std::uint32_t taken_crtcs)
    {
        if (depth == needs_.size())
            return test_choices();
        const CrtcNeed& need = needs_[order_[depth]];
        for (const std::size_t crtc :
             in_order_of_preference(most_crtcs, [&](auto i) { return i == need.current_crtc; }))
            if (((need.possible_crtcs & ~taken_crtcs) >> crtc & 1) &&
                choose_plane(depth, crtc, taken_crtcs | 1U << crtc))
                return true;
        return ++steps_ > most_steps;
    }

    bool choose_plane(std::size_t depth, std::size_t crtc, std::uint32_t taken_crtcs)
    {
        // A commit cannot move a plane straight from one CRTC to another.
        const auto can_use = [&](std::size_t plane) {
            const auto& [possible, current] = planes_[plane];
            return !is_plane_taken_[plane] && (possible >> crtc & 1) && (!current || current == crtc);
        };
        const auto is_current = [&](std::size_t plane) { return planes_[plane].current_crtc == crtc; };
        return std::ranges::any_of(in_order_of_preference(planes_.size(), is_current), [&](std::size_t plane) {
            if (!can_use(plane))
                return false;
            choices_[order_[depth]] = {crtc, plane};
            is_plane_taken_[plane] = true;
            const bool is_over = choose(depth + 1, taken_crtcs);
            is_plane_taken_[plane] = false;
            return is_over;
        });
    }

    bool test_choices()
    {
        const int error = test_(choices_);
        if (error == 0 || !result_)
            result_ = error;
        return (error != EINVAL && error != ENOSPC && error != ERANGE) || ++tests_ == most_tests;
    }

    std::span<const CrtcNeed> needs_;
    std::span<const PlaneOffer> planes_;
    const Test& test_;
    const std::vector<std::size_t> order_;
    std::vector<CrtcChoice> choices_;
    std::vector<bool> is_plane_taken_;
    std::optional<int> result_;
    int tests_ = 0;
    int steps_ = 0;
};

} // namespace

int find_assignment(std::span<const CrtcNeed> needs, std::span<const PlaneOffer> planes,
                    const std::function<int(std::span<const CrtcChoice>)>& test)
{
    return AssignmentSearch{needs, planes, test}.run();
}

} // namespace drivers
