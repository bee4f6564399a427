#include "drivers/drm/kms/assignment.hpp"
#include "drivers/drm/kms/panel_modes.hpp"

#include <gmock/gmock.h>

namespace drivers::assignment_test {
namespace {

using Choices = std::vector<CrtcChoice>;
using testing::Contains;
using testing::Not;

const std::vector<PlaneOffer> one_plane_each{{0b001}, {0b010}, {0b100}};

/// Returns the first assignment that the card takes, or none.
Choices assign(const std::vector<CrtcNeed>& needs, const std::vector<PlaneOffer>& planes = one_plane_each,
               const std::function<bool(const Choices&)>& takes = nullptr)
{
    Choices tested;
    const int error = find_assignment(needs, planes, [&](std::span<const CrtcChoice> choices) {
        tested.assign(choices.begin(), choices.end());
        return !takes || takes(tested) ? 0 : EINVAL;
    });
    return error == 0 ? tested : Choices{};
}

TEST(CrtcAssignment, MovesAMonitorOnlyToMakeRoom)
{
    EXPECT_EQ(assign({{0b111}, {0b111, 0}}), (Choices{{1, 1}, {0, 0}}));
    EXPECT_EQ(assign({{0b011, 0}, {0b110, 1}, {0b001}}), (Choices{{1, 1}, {2, 2}, {0, 0}}));
    // The firmware may have left two connectors on one CRTC.
    EXPECT_EQ(assign({{0b11, 1}, {0b11, 1}}), (Choices{{1, 1}, {0, 0}}));
    EXPECT_EQ(assign({{0b11}, {0b11}, {0b11}}), Choices{});
}

TEST(CrtcAssignment, TriesOtherCrtcsAndPlanesAfterARefusal)
{
    // A fast mode takes the next CRTC as well, as on Intel's cards.
    const auto leaves_neighbour_free = [](const Choices& choices) { return choices[1].crtc != choices[0].crtc + 1; };
    EXPECT_EQ(assign({{0b111, 0}, {0b111}}, one_plane_each, leaves_neighbour_free), (Choices{{0, 0}, {2, 2}}));
    const auto has_second_plane = [](const Choices& choices) { return choices[0].plane == 1; };
    EXPECT_EQ(assign({{0b1}}, {{0b11}, {0b11}}, has_second_plane), (Choices{{0, 1}}));
    EXPECT_EQ(assign({{0b1}}, {{0b11, 1}, {0b11}}), (Choices{{0, 1}})) << "the first plane is on another CRTC";
}

TEST(CrtcAssignment, GivesUpSoon)
{
    const std::vector<CrtcNeed> needs(6, {0xff});
    const std::vector<PlaneOffer> planes(8, {0xff});
    for (const auto [error, most_tests] : {std::array{EINVAL, 24}, {EACCES, 1}}) {
        int tests = 0;
        const int refusal = error;
        EXPECT_EQ(find_assignment(needs, planes, [&](auto) { return ++tests, refusal; }), error);
        EXPECT_EQ(tests, most_tests);
    }
    EXPECT_EQ(find_assignment(std::vector<CrtcNeed>(9, {0xff}), planes, [](auto) { return 0; }), ENOSPC);
}

TEST(PanelModes, AreSmallerAndSlowerThanTheNativeOne)
{
    const dix::VideoMode native{"1920x1080", {1920, 1080}, 138'500'000, {1968, 2000, 2080}, {1083, 1088, 1111}};
    std::vector modes{native};
    add_scaled_modes(modes);
    EXPECT_EQ(modes.front(), native);
    EXPECT_EQ(std::ranges::count(modes, native.size, &dix::VideoMode::size), 1);
    std::vector<std::string> names;
    for (const dix::VideoMode& mode : modes) {
        names.push_back(mode.name);
        EXPECT_NEAR(1.0 * mode.dot_clock / mode.horizontal.total / mode.vertical.total, 60, 1) << mode.name;
        EXPECT_LE(mode.dot_clock, native.dot_clock);
    }
    EXPECT_THAT(names, testing::IsSupersetOf({"1680x1050", "1280x720", "1024x768", "640x480"}));
    EXPECT_THAT(names, Not(Contains("1600x1200")));
}

} // namespace
} // namespace drivers::assignment_test
