// Choices that the protocol leaves open, and a few departures from it. Every picture was drawn by Xvfb.
#include "pictures.hpp"

#include <array>
#include <iterator>
#include <sstream>

namespace render {
namespace {

constexpr std::array<std::uint8_t, 2> three_two{3, 2};
constexpr std::array<std::uint8_t, 2> five_three{5, 3};

Drawing polyline(const Pen& pen, const std::vector<Point>& points)
{
    return [=](Painter& painter) { draw_polyline(painter, pen, points); };
}

Drawing rectangle(const Pen& pen, const Box& box)
{
    return [=](Painter& painter) { draw_rectangles(painter, pen, {&box, 1}); };
}

Drawing arcs(const Pen& pen, const std::vector<Arc>& list)
{
    return [=](Painter& painter) { draw_arcs(painter, pen, list); };
}

Drawing filled(ArcMode mode, const Arc& arc)
{
    return [=](Painter& painter) { fill_arcs(painter, mode, {&arc, 1}); };
}

void expect_picture(const Drawing& drawing, const std::string& rows)
{
    std::istringstream words{rows};
    const Picture expected{std::istream_iterator<std::string>{words}, {}};
    const Size size{static_cast<int>(expected[0].size()), static_cast<int>(expected.size())};
    EXPECT_EQ(picture_of(Box::at({}, size), drawing), expected);
}

TEST(LikeXvfb, ADashedThinRectangleDrawsItsFirstPixelTwice)
{
    const Drawing drawing = rectangle({.style = LineStyle::double_dash, .dashes = three_two}, {0, 0, 6, 3});
    expect_picture(drawing, R"(
        ?##oo##
        #.....#
        #.....o
        #oo###o)");
}

TEST(LikeXvfb, ANarrowMiteredRectangleDrawsItsSidesOverEachOther)
{
    expect_picture(rectangle({.width = 2}, {1, 1, 2, 5}), "### ### #.# #.# ### ###");
    expect_picture(rectangle({.width = 1}, {0, 0, 0, 4}), "# . . . #");
    expect_picture(rectangle({.width = 4}, {2, 2, 3, 7}), "##### ##### ##### ##### ##### #####");
}

TEST(LikeXvfb, CopiedOnePixelLinesThatCoverTheirCornerGetNoMiter)
{
    const auto corner = [](Painter& painter) {
        draw_polyline(painter, {.width = 1}, std::array<Point, 3>{{{-2, -28}, {0, 0}, {5, -21}}});
    };
    EXPECT_EQ(picture_of({0, 0, 1, 4}, corner, Function::copy), (Picture{"#", ".", ".", "."}));
    EXPECT_EQ(picture_of({0, 0, 1, 4}, corner, Function::xor_), (Picture{"#", "#", "#", "."}));
}

TEST(LikeXvfb, ARepeatedLastPointIsNotProjected)
{
    const Drawing drawing = polyline({.width = 4, .cap = CapStyle::projecting}, {{3, 3}, {11, 3}, {11, 3}});
    expect_picture(drawing, R"(
        ..............
        .##########...
        .##########...
        .##########...
        .##########...
        ..............)");
}

TEST(LikeXvfb, Bevel)
{
    const Drawing drawing = polyline({.width = 4, .join = JoinStyle::bevel}, {{1, 2}, {9, 5}, {2, 9}});
    expect_picture(drawing, R"(
        ..............
        ..###.........
        .######.......
        .#########....
        .#########....
        ....######....
        ....######....
        ..########....
        ..######......
        ..#####.......
        ...##.........
        ..............)");
}

TEST(LikeXvfb, ARoundJoinOfButtLinesFillsOnlyTheNotch)
{
    const Drawing drawing = polyline({.width = 8, .join = JoinStyle::round}, {{1, 4}, {7, 4}, {7, 6}});
    expect_picture(drawing, R"(
        .#######....
        .#########..
        .##########.
        .##########.
        .##########.
        .##########.
        .######.....
        .######.....
        ............)");
}

TEST(LikeXvfb, WideDashesGoOnFromAWholeDistance)
{
    const Drawing drawing =
        polyline({.width = 2, .style = LineStyle::on_off_dash, .dashes = three_two}, {{0, 1}, {5, 4}, {15, 4}});
    expect_picture(drawing, R"(
        ................
        ##..............
        ###.............
        ..#..##..###..#.
        .....##..###..#.
        ................)");
}

TEST(LikeXvfb, LaterDoubleDashesLieOnTop)
{
    const Drawing drawing =
        rectangle({.width = 4, .style = LineStyle::double_dash, .dashes = five_three, .dash_offset = 4}, {2, 2, 11, 8});
    expect_picture(drawing, R"(
        ###ooo#####oo
        ###ooo#####oo
        ####oo###oooo
        ####oo###oooo
        oooo.....oooo
        oooo.....####
        oooo##ooo####
        ######ooo####
        ######ooo####
        ######ooo####)");
}

TEST(LikeXvfb, AnUpperSliceLacksTheRowJustAboveTheCentre)
{
    const Drawing drawing = filled(ArcMode::pie_slice, {{0, 0}, {21, 5}, 640, 9600});
    expect_picture(drawing, R"(
        ......................
        ...################...
        ......................
        ......................
        ......................)");
}

TEST(LikeXvfb, ChordBetweenAxes)
{
    const Drawing drawing = filled(ArcMode::chord, {{0, 0}, {12, 8}, 0, 5760});
    expect_picture(drawing, R"(
        ......#......
        ........##...
        .........###.
        ...........#.
        .............)");
}

TEST(LikeXvfb, ThinEllipse)
{
    const Drawing drawing = arcs({}, {{{0, 0}, {11, 6}, 0, 23040}});
    expect_picture(drawing, R"(
        ...######...
        .##......##.
        #..........#
        #..........#
        #..........#
        .##......##.
        ...######...)");
}

TEST(LikeXvfb, SlimThinEllipse)
{
    const Drawing drawing = arcs({}, {{{0, 0}, {2, 5}, 0, 23040}});
    expect_picture(drawing, R"(
        ###
        #.#
        #.#
        #.#
        #.#
        ###)");
}

TEST(LikeXvfb, EndsOfAThinArc)
{
    const Drawing drawing = arcs({}, {{{0, 0}, {20, 8}, 1920, 12000}});
    expect_picture(drawing, R"(
        ......#########......
        ...###.........###...
        .##...............##.
        #...................#
        #....................
        #....................
        .##..................
        .....................)");
}

TEST(LikeXvfb, ThinDashesGoOnThroughJoinedArcs)
{
    const Drawing drawing = arcs({.style = LineStyle::double_dash, .dashes = three_two},
                                 {{{0, 0}, {20, 8}, 0, 5000}, {{0, 0}, {20, 8}, 5000, 6000}});
    expect_picture(drawing, R"(
        ......#oo###oo#......
        ...o##.........##o...
        .#o...............o#.
        #...................#
        ....................#)");
}

TEST(LikeXvfb, TheUpperHalfOfAFoldedArcHasTheRowOnItsAxis)
{
    const Picture axis = picture_of({10, 20, 51, 21}, arcs({.width = 9}, {{{15, 15}, {30, 10}, 0, 11520}}));
    EXPECT_EQ(axis, Picture{".#############.............#############."});
}

TEST(LikeXvfb, DashedWideArc)
{
    const Drawing drawing =
        arcs({.width = 3, .style = LineStyle::on_off_dash, .dashes = five_three}, {{{2, 2}, {14, 8}, 0, 11520}});
    expect_picture(drawing, R"(
        ...................
        ......####.........
        .....#####...##....
        .....#####...####..
        .............####..
        .###..........####.
        ...................)");
}

} // namespace
} // namespace render
