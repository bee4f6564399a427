// What the protocol promises of every shape, whichever pixels it has.
#include "pictures.hpp"
#include "render/software/arc_cache.hpp"
#include "render/software/shape/quarter_outline.hpp"

namespace render {
namespace {

Picture cropped(const Picture& picture, const Box& box)
{
    Picture part;
    for (int y = box.y1; y < box.y2; ++y)
        part.push_back(picture[y].substr(box.x1, box.width()));
    return part;
}

Picture silhouette(Picture picture)
{
    for (std::string& row : picture)
        std::ranges::replace(row, 'o', '#');
    return picture;
}

class Invariants : public RandomShapes {
protected:
    /// A polyline or an arc, which can be drawn with any pen at any offset.
    struct Path {
        std::vector<Point> points;
        Arc arc;

        Drawing with(const Pen& pen, Point offset = {}) const
        {
            Path moved = *this;
            moved.arc.corner = arc.corner + offset;
            for (Point& point : moved.points)
                point = point + offset;
            return [moved, pen](Painter& painter) {
                if (moved.points.empty())
                    draw_arcs(painter, pen, {&moved.arc, 1});
                else
                    draw_polyline(painter, pen, moved.points);
            };
        }
    };

    Path any_path()
    {
        Path path{std::vector<Point>(between(0, 1) * between(2, 4)), any_arc()};
        std::ranges::generate(path.points, [&] { return near_window(); });
        return path;
    }

    int extreme(int low, int high)
    {
        const int choices[] = {low, high, 0, 1, between(0, 30), between(low, high), between(low, high)};
        return choices[between(0, 6)];
    }
    Point extreme_point() { return {extreme(-32768, 32767), extreme(-32768, 32767)}; }
    LineStyle any_style() { return static_cast<LineStyle>(between(0, 2)); }

    void expect_unaffected_by_clipping(const Drawing& drawing, Point corner = {})
    {
        const Box part = Box::at({between(0, 20), between(0, 20)}, {between(1, 12), between(1, 12)});
        EXPECT_EQ(picture_of(part + corner, drawing), cropped(picture_of(window + corner, drawing), part));
    }
};

TEST_F(Invariants, ClippingAndMovingChangeNoPixel)
{
    for (int round = 0; round < 500 && !HasFailure(); ++round) {
        const Path path = any_path();
        const Pen pen = any_pen(between(0, 1) * between(1, 12), any_style());
        const Point offset = anywhere();
        expect_unaffected_by_clipping(path.with(pen));
        EXPECT_EQ(picture_of(window + offset, path.with(pen, offset)), picture_of(window, path.with(pen))) << round;
    }
}

TEST_F(Invariants, WidePathsAndSingleArcsDrawNoPixelTwice)
{
    for (int round = 0; round < 500; ++round) {
        const Drawing drawing = any_path().with(any_pen(between(1, 12), any_style()));
        ASSERT_EQ(picture_of(window, drawing), picture_of(window, drawing, Function::copy)) << round;
    }
    for (int round = 0; round < 300; ++round) {
        const Drawing drawing = Path{{}, any_arc()}.with(any_pen(0, any_style()));
        ASSERT_EQ(picture_of(window, drawing), picture_of(window, drawing, Function::copy)) << round;
    }
}

TEST_F(Invariants, DoubleDashesCoverTheSolidShape)
{
    for (int round = 0; round < 500; ++round) {
        const Path path = any_path();
        Pen pen = any_pen(between(0, 12), LineStyle::double_dash);
        const Picture dashed = picture_of(window, path.with(pen), Function::copy);
        pen.style = LineStyle::solid;
        ASSERT_EQ(silhouette(dashed), picture_of(window, path.with(pen), Function::copy)) << round;
    }
}

TEST_F(Invariants, RememberedArcsHaveTheSamePixels)
{
    const auto arc_cache = std::make_unique<ArcCache>();
    for (int round = 0; round < 300 && !HasFailure(); ++round) {
        const Arc arc = any_arc();
        const Pen pen = any_pen(between(0, 5), any_style());
        const auto mode = static_cast<ArcMode>(between(0, 1));
        for (int time = 0; time < 6; ++time) {
            const Function function = time % 2 ? Function::copy : Function::xor_;
            const std::array moved{Arc{near_window() - Point{10, 10}, arc.size, arc.start, arc.extent}};
            EXPECT_EQ(picture_of(
                          window, [&](Painter& painter) { arc_cache->draw(painter, pen, moved); }, function),
                      picture_of(window, [&](Painter& painter) { draw_arcs(painter, pen, moved); }, function));
            EXPECT_EQ(picture_of(
                          window, [&](Painter& painter) { arc_cache->fill(painter, mode, moved); }, function),
                      picture_of(window, [&](Painter& painter) { fill_arcs(painter, mode, moved); }, function));
        }
    }
}

TEST_F(Invariants, ALevelLineIsItsRowOfPixels)
{
    for (int length = -20; length <= 20; ++length) {
        const Segment line{{length < 0 ? 25 : 5, 3}, {(length < 0 ? 25 : 5) + length, 3}};
        const Box row = Box::at(line.from, {1, 1}).including(line.to);
        EXPECT_EQ(picture_of(
                      window, [&](Painter& painter) { draw_segments(painter, {}, {&line, 1}); }, Function::copy),
                  picture_of(window, [&](Painter& painter) { painter.fill(row); }));
    }
}

TEST_F(Invariants, ATileStaysInPlaceHoweverMuchIsFilled)
{
    OpenBuffer tile{{7, 3}, 24};
    std::generate_n(tile.row(0), tile.byte_count(), std::ref(random));
    OpenBuffer buffer{{1200, 40}, 24};
    const Region all{buffer.bounds()};
    Painter painter{{buffer, {}, all}, {}, {.style = FillStyle::tiled, .pattern = &tile, .pattern_origin = {-2, -1}}};
    BoxBatch batch{painter};
    batch.add_rows(0, 20, [](int) { return render::Run{0, 1200}; });
    batch.flush();
    painter.fill(Box{0, 20, 1200, 40});
    for (int y = 0; y < 40; ++y)
        for (int x = 0; x < 1200; ++x)
            ASSERT_EQ(buffer.view().at({x, y}), tile.view().at({(x + 2) % 7, (y + 1) % 3})) << x << "," << y;
}

TEST_F(Invariants, CrossingsAreExact)
{
    for (int round = 0; round < 100000; ++round) {
        const shape::Wide denominator = std::max(1, extreme(1, 1 << 17));
        const shape::Wide step = extreme(-(1 << 17), 1 << 17);
        const int row = extreme(-32768, 32767);
        const shape::Wide on_row = denominator * between(1, 1 << 17) + between(-1, 1);
        const shape::Crossing crossing{on_row - row * step, step, denominator};
        ASSERT_EQ(static_cast<shape::Wide>(crossing.at(row)), shape::ceil_div(on_row, denominator));
    }
}

TEST_F(Invariants, ArcsAreTheSameInBothDirections)
{
    for (int round = 0; round < 300; ++round) {
        const Arc arc = any_arc();
        const Arc back{arc.corner, arc.size, arc.start + arc.extent, -arc.extent};
        const Pen pen = any_pen(between(0, 1) * between(1, 12), LineStyle::solid);
        ASSERT_EQ(picture_of(window, Path{{}, arc}.with(pen)), picture_of(window, Path{{}, back}.with(pen))) << round;
    }
}

TEST_F(Invariants, NoCrackOpensBetweenAnArcAndItsCap)
{
    // The face at 45 degrees runs through a diagonal of pixels.
    for (const CapStyle cap : {CapStyle::round, CapStyle::projecting})
        for (const int extent : {-4000, 4000})
            EXPECT_EQ(picture_of({22, 5, 27, 10},
                                 Path{{}, {{2, 3}, {26, 26}, 45 * 64, extent}}.with({.width = 12, .cap = cap})),
                      Picture(5, "#####"));
}

TEST_F(Invariants, JoinedWideArcsAreOneShape)
{
    const std::vector<Arc> halves{{{4, 6}, {21, 15}, 1000, 9000}, {{4, 6}, {21, 15}, 10000, full_turn - 9000}};
    const Pen pen{.width = 5, .cap = CapStyle::projecting};
    EXPECT_EQ(picture_of(window, [&](Painter& painter) { draw_arcs(painter, pen, halves); }),
              picture_of(window, Path{{}, {{4, 6}, {21, 15}, 0, full_turn}}.with(pen)));
}

// Under the sanitizers this also finds any overflow.
TEST_F(Invariants, ExtremeShapesAreUnaffectedByClipping)
{
    for (int round = 0; round < 150 && !HasFailure(); ++round) {
        Pen pen = any_pen(extreme(0, 65535), any_style());
        pen.dash_offset = extreme(0, 65535);
        dashes.back() = 255;
        const Arc arc{
            extreme_point(), {extreme(0, 65535), extreme(0, 65535)}, extreme(-32768, 32767), extreme(-32768, 32767)};
        const Path line{{extreme_point(), extreme_point(), extreme_point()}, {}};
        const Box box = Box::at(arc.corner, arc.size);
        const Point top = arc.corner + Point{arc.size.width / 2 - 16, -16};
        const auto mode = static_cast<ArcMode>(round % 2);
        SCOPED_TRACE(round);
        expect_unaffected_by_clipping(line.with(pen), line.points[1] - Point{16, 16});
        expect_unaffected_by_clipping(Path{{}, arc}.with(pen), top - Point{0, pen.width / 2});
        expect_unaffected_by_clipping([&](Painter& painter) { draw_rectangles(painter, pen, {&box, 1}); }, top);
        expect_unaffected_by_clipping([&](Painter& painter) { fill_arcs(painter, mode, {&arc, 1}); }, top);
    }
}

TEST_F(Invariants, SkippingUnseenDashesOfLongArcsChangesNoPixel)
{
    for (int round = 0; round < 12; ++round) {
        const Arc arc{
            {0, 0}, {between(7000, 15000), between(3000, 9000)}, between(0, full_turn), between(9000, full_turn)};
        const Drawing drawing = Path{{}, arc}.with(any_pen(between(400, 9000), LineStyle::on_off_dash));
        std::ranges::fill(dashes, between(60, 255));
        const int y = between(-200, 3000);
        const Picture row = picture_of({-10000, y, 25000, y + 1}, drawing);
        for (int x = -5000; x < 20000; x += 100)
            ASSERT_EQ(picture_of({x, y, x + 100, y + 1}, drawing)[0], row[0].substr(x + 10000, 100)) << round;
    }
}

TEST_F(Invariants, AnOutlineRunsUnbrokenFromTopToSide)
{
    std::vector<Size> sizes{{65535, 65535}, {65534, 1}, {2, 65535}, {65535, 40000}, {799, 800}};
    for (int i = 0; i < 60 * 60; ++i)
        sizes.push_back({1 + i % 60, 1 + i / 60});
    for (int i = 0; i < 300; ++i)
        sizes.push_back({between(1, 800), between(1, 800)});
    for (const Size size : sizes) {
        const shape::QuarterOutline outline{size};
        const auto pixels = outline.pixels();
        const auto is_apart = [](Point a, Point b) {
            return a == b || (b.x != a.x && b.x != a.x + 2) || (b.y != a.y && b.y != a.y - 2);
        };
        ASSERT_TRUE(pixels.front() == (Point{size.width % 2, size.height})) << size.width << "x" << size.height;
        ASSERT_TRUE(pixels.back() == (Point{size.width, size.height % 2})) << size.width << "x" << size.height;
        ASSERT_TRUE(std::ranges::adjacent_find(pixels, is_apart) == pixels.end()) << size.width << "x" << size.height;
    }
}

} // namespace
} // namespace render
