#include "render/software/image.hpp"
#include "render/software/painter.hpp"
#include "tests/unit/open_buffer.hpp"

#include <functional>
#include <optional>
#include <random>

#include <gtest/gtest.h>

namespace render {
namespace {

/// The protocol's table of functions.
Pixel apply(Function function, Pixel src, Pixel dst)
{
    const Pixel results[] = {0,         src & dst,  src & ~dst,  src,        ~src & dst, dst,
                             src ^ dst, src | dst,  ~src & ~dst, ~src ^ dst, ~dst,       src | ~dst,
                             ~src,      ~src | dst, ~src | ~dst, ~0U};
    return results[static_cast<int>(function)];
}

/// Draws with random operations, clips and origins on noise, and compares with the same done a pixel at a time.
class PainterTest : public testing::TestWithParam<int> {
protected:
    using Source = std::function<std::optional<Pixel>(Point)>;
    static constexpr Size size{150, 12};
    static constexpr int rounds = 150;

    int between(int low, int high) { return std::uniform_int_distribution{low, high}(random); }
    Point any_point() { return {between(-40, 40), between(-4, 4)}; }
    Box any_box() { return Box::at({between(-20, 100), between(-3, 8)}, {between(0, 170), between(0, 12)}); }
    Region any_region()
    {
        Region region = any_box().grown(2);
        for (int holes = between(-2, 5); holes > 0; --holes)
            region -= Box::at({between(0, 140), between(0, 10)}, {between(1, 9), between(1, 5)});
        return region;
    }
    OpenBuffer noise(Size extent, int depth)
    {
        OpenBuffer result{extent, depth};
        std::generate_n(result.row(0), result.stride() * extent.height, std::ref(random));
        return result;
    }

    void shuffle()
    {
        op = between(0, 2) ? RasterOp{static_cast<Function>(between(0, 15))} : RasterOp{};
        if (between(0, 2) == 0)
            op.plane_mask = random();
        origin = any_point();
        clip = (any_region() & buffer.bounds()).translated(-origin);
        const auto style = static_cast<FillStyle>(between(0, 3));
        pattern =
            noise({between(1, between(0, 1) ? 9 : 80), between(1, 5)}, style == FillStyle::tiled ? GetParam() : 1);
        brush = {style, static_cast<Pixel>(random()), static_cast<Pixel>(random()), &pattern, any_point()};
        std::generate_n(buffer.row(0), buffer.stride() * size.height, std::ref(random));
        std::copy_n(buffer.row(0), buffer.stride() * size.height, before.row(0));
    }

    std::optional<Pixel> brush_at(Point point) const
    {
        const auto [width, height] = pattern.size();
        const Point offset = point - brush.pattern_origin;
        const Pixel value = pattern.view().at({(offset.x + 999 * width) % width, (offset.y + 999 * height) % height});
        if (brush.style == FillStyle::tiled)
            return value;
        if (brush.style == FillStyle::solid || value)
            return brush.foreground;
        return brush.style == FillStyle::stippled ? std::nullopt : std::optional{brush.background};
    }

    void expect_drawn(const Painter& painter, const Region& area, const Source& source)
    {
        for (int i = 0; i < size.width * size.height; ++i) {
            const Point at{i % size.width, i / size.width};
            const Point point = at - origin;
            Pixel expected = before.view().at(at);
            const auto value = clip.contains(point) && area.contains(point) ? source(point) : std::nullopt;
            if (value) {
                expected = (apply(op.function, *value, expected) & op.plane_mask) | (expected & ~op.plane_mask);
                ASSERT_TRUE(painter.touched().contains(point));
            }
            ASSERT_EQ(buffer.view().at(at), expected & depth_mask(GetParam())) << at.x << "," << at.y;
        }
    }

    Painter make_painter() { return {{buffer, origin, clip}, op, brush}; }

    std::mt19937 random{1};
    OpenBuffer buffer{size, GetParam()};
    OpenBuffer before{size, GetParam()};
    OpenBuffer pattern{{1, 1}, 1};
    RasterOp op;
    Point origin;
    Region clip;
    Brush brush;
};

TEST(XyImage, EachPlaneOfATallBoxIsWhatReadingItAloneGives)
{
    OpenBuffer buffer{{310, 700}, 24};
    std::generate_n(buffer.row(0), buffer.byte_count(), std::mt19937{1});
    const Box box{3, 5, 303, 695};
    const std::size_t size = padded_stride(box.width(), 1) * box.height();
    std::vector<std::uint8_t> wanted(3 * size);
    for (std::size_t place = 0; const Pixel plane : {0x800000, 0x100, 0x1})
        read_plane(buffer.view(), box, plane, std::span{wanted}.subspan(std::exchange(place, place + size), size));
    std::vector<std::uint8_t> planes(wanted.size());
    read_xy_image(buffer, box, 0x800101, planes, nullptr);
    EXPECT_EQ(planes, wanted);
}

TEST_P(PainterTest, FillsRegions)
{
    for (int round = 0; round < rounds && !HasFailure(); ++round) {
        shuffle();
        Painter painter = make_painter();
        const Region area = any_region();
        painter.fill(area.boxes());
        expect_drawn(painter, area, [&](Point point) { return brush_at(point); });
        EXPECT_EQ(painter.touched(), (area & clip).extents());
    }
}

TEST_P(PainterTest, PlotsPixels)
{
    for (int round = 0; round < rounds && !HasFailure(); ++round) {
        shuffle();
        Painter painter = make_painter();
        const Box box = Box::at(any_box().corner(), {5, 2});
        painter.plot(box, [&](auto plot) {
            for (int i = 0; i < 10; ++i)
                plot.fill(plot.place(box.corner() + Point{i % 5, i / 5}));
        });
        expect_drawn(painter, box, [&](Point point) { return brush_at(point); });
    }
}

TEST_P(PainterTest, FillsThroughBitmaps)
{
    for (int round = 0; round < rounds && !HasFailure(); ++round) {
        shuffle();
        Painter painter = make_painter();
        const OpenBuffer glyph = noise({between(1, 100), between(1, 10)}, 1);
        const Point corner = any_point();
        painter.fill_through(glyph.view(), corner);
        expect_drawn(painter, glyph.bounds() + corner,
                     [&](Point point) { return glyph.view().at(point - corner) ? brush_at(point) : std::nullopt; });
    }
}

TEST_P(PainterTest, CopiesFromOtherImagesAndFromItself)
{
    for (int round = 0; round < 2 * rounds && !HasFailure(); ++round) {
        shuffle();
        Painter painter = make_painter();
        const Point corner = Point{between(-35, 35), between(-1, 1)} - origin;
        const Region area = any_region() & (buffer.bounds() + corner);
        painter.copy(round % 3 ? buffer.view() : before.view(), corner, area);
        expect_drawn(painter, area, [&](Point point) { return before.view().at(point - corner); });
    }
}

TEST_P(PainterTest, CopiesPlanesFromEveryDepthAndFromItself)
{
    for (int round = 0; round < rounds && !HasFailure(); ++round) {
        shuffle();
        Painter painter = make_painter();
        const OpenBuffer other = noise(size, std::array{1, 8, 16, 32}[between(0, 3)]);
        const ImageView original = round % 2 ? other.view() : before.view();
        const Pixel plane = 1U << between(0, original.depth - 1);
        const Point corner = Point{between(-35, 35), between(-1, 1)} - origin;
        const Region area = any_region() & (buffer.bounds() + corner);
        painter.copy_plane(round % 2 ? original : buffer.view(), plane, corner, area);
        expect_drawn(painter, area, [&](Point point) {
            return original.at(point - corner) & plane ? brush.foreground : brush.background;
        });
    }
}

TEST_P(PainterTest, ReadsImagesWithZeroPadding)
{
    for (int round = 0; round < 40; ++round) {
        shuffle();
        const Box box = Box::at({between(0, 70), between(0, 5)}, {between(1, 80), between(1, 6)});
        const Pixel plane = 1U << between(0, GetParam() - 1);
        OpenBuffer image = noise(box.size(), GetParam());
        OpenBuffer bitmap = noise(box.size(), 1);
        read_z_image(buffer.view(), box, op.plane_mask, {image.row(0), image.stride() * box.height()});
        read_plane(buffer.view(), box, plane, {bitmap.row(0), bitmap.stride() * box.height()});

        // The bits beyond the depth are read as they were stored.
        ImageView stored = buffer.view();
        stored.depth = bits_per_pixel(stored.depth);
        const auto expect_rows = [&](ImageView view, const std::function<Pixel(Pixel)>& wanted) {
            view.depth = bits_per_pixel(view.depth);
            for (int y = 0; y < box.height(); ++y)
                for (int x = 0; x < static_cast<int>(view.stride) * 8 / view.depth; ++x)
                    ASSERT_EQ(view.at({x, y}), x < box.width() ? wanted(stored.at(box.corner() + Point{x, y})) : 0);
        };
        expect_rows(image.view(), [&](Pixel pixel) { return pixel & op.plane_mask; });
        expect_rows(bitmap.view(), [&](Pixel pixel) { return (pixel & plane) != 0; });

        Region region;
        for_each_run(bitmap.view(), bitmap.bounds(), [&](const Box& run) { region |= run; });
        for (int y = 0; y < box.height(); ++y)
            for (int x = 0; x < box.width() + 32; ++x)
                ASSERT_EQ(region.contains(Point{x, y}), x < box.width() && bitmap.view().at({x, y}));
    }
}

INSTANTIATE_TEST_SUITE_P(Depths, PainterTest, testing::Values(1, 4, 8, 16, 24, 32));

} // namespace
} // namespace render
