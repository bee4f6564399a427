#include "drivers/drm/output/arrangement.hpp"

#include <gmock/gmock.h>

namespace drivers::arrangement_test {
namespace {

using render::Point;
using testing::ElementsAre;
using testing::Optional;
using Side = MonitorRule::Side;

Placement monitor(const char* name, render::Size size, MonitorRule rule = {})
{
    return {name, std::move(rule), dix::VideoMode{.size = size}};
}

MonitorRule beside(Side side, const char* other)
{
    return {.neighbour = MonitorRule::Neighbour{side, other}};
}

std::vector<Point> places(const std::vector<Placement>& placements)
{
    std::vector<Point> all;
    std::ranges::transform(arrange(placements), std::back_inserter(all), &dix::Scanout::position);
    return all;
}

TEST(Arrangement, PutsMonitorsSideBySideAsTheyAreTurned)
{
    const std::vector all{monitor("a", {100, 50}, {.rotation = dix::Scanout::left}), Placement{"off"},
                          monitor("b", {200, 80})};
    EXPECT_THAT(places(all), ElementsAre(Point{}, Point{}, Point{50, 0}));
    EXPECT_EQ(size_to_hold(arrange(all)), (render::Size{250, 100}));
}

TEST(Arrangement, FollowsChainsOfNeighboursInAnyOrder)
{
    EXPECT_THAT(
        places({monitor("a", {10, 10}, beside(Side::above, "b")), monitor("b", {20, 20}, beside(Side::left_of, "c")),
                monitor("c", {30, 30}), monitor("d", {40, 40}, beside(Side::below, "c"))}),
        ElementsAre(Point{}, Point{0, 10}, Point{20, 10}, Point{20, 40}));
}

TEST(Arrangement, LeavesTheCornerToAMonitorWithoutAPosition)
{
    EXPECT_THAT(places({monitor("a", {10, 10}, {.position = Point{30, 5}}), monitor("b", {30, 30})}),
                ElementsAre(Point{30, 5}, Point{}));
}

TEST(Arrangement, CopesWithNeighboursThatAreAbsentOrInACircle)
{
    EXPECT_THAT(places({Placement{"a"}, monitor("b", {10, 10}, beside(Side::right_of, "a")),
                        monitor("c", {10, 10}, beside(Side::below, "nowhere"))}),
                ElementsAre(Point{}, Point{}, Point{10, 0}));
    EXPECT_THAT(
        places({monitor("a", {10, 10}, beside(Side::left_of, "b")), monitor("b", {10, 10}, beside(Side::below, "a"))}),
        ElementsAre(Point{}, Point{0, 10}));
}

TEST(MonitorRules, ANamedRuleGoesBeforeTheNamelessOne)
{
    const std::vector<MonitorRule> rules{{}, {.connector = "DP-1"}};
    EXPECT_EQ(rule_for(rules, "DP-1", true), &rules[1]);
    EXPECT_EQ(rule_for(rules, "DP-2", true), rules.data());
    EXPECT_EQ(rule_for(rules, "DP-2", false), nullptr);
}

TEST(MonitorRules, TheUsersModeGoesBeforeItsNamesake)
{
    const dix::VideoMode large{"large", {20, 20}};
    const dix::VideoMode small{"small", {10, 10}};
    const dix::VideoMode faster{"small", {10, 10}, 99};
    dix::Connector connector{.is_connected = true, .modes = {large, small}};
    EXPECT_TRUE(apply_rule({.modes = {faster}, .preferred_mode = "small"}, connector));
    EXPECT_THAT(connector.modes, ElementsAre(faster, large, small));
    EXPECT_FALSE(apply_rule({.preferred_mode = "huge"}, connector));
}

TEST(MonitorRules, OnlyAConnectorThatIsForcedOnHasAModeWithoutAMonitor)
{
    dix::Connector connector;
    apply_rule({}, connector);
    EXPECT_THAT(connector.modes, testing::IsEmpty());
    apply_rule({.is_enabled = true}, connector);
    EXPECT_EQ(connector.modes.at(0).size, (render::Size{1024, 768}));
}

TEST(Tiles, GoSideBySideInTheirOwnMode)
{
    const dix::VideoMode whole{.size = {1920, 1080}};
    const dix::VideoMode half{.size = {1920, 2160}};
    const auto tile = [&](const char* name, int column) {
        return dix::Connector{.name = name,
                              .modes = {whole, half},
                              .properties = {{"TILE", std::vector{1, 1, 2, 1, column, 0, 1920, 2160}}}};
    };
    const std::vector connectors{tile("DP-1", 1), tile("DP-2", 0)};
    std::vector<Placement> placements{{"DP-1", {}, whole}, {"DP-2", {}, whole}};
    join_tiles(placements, connectors);
    EXPECT_THAT(arrange(placements), ElementsAre(dix::Scanout{half, {1920, 0}}, dix::Scanout{half, {0, 0}}));

    placements = {{"DP-1"}, {"DP-2", {}, whole}};
    join_tiles(placements, connectors);
    EXPECT_EQ(placements[1].mode, whole) << "one tile alone shows the whole picture";
}

} // namespace
} // namespace drivers::arrangement_test
