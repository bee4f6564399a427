#include "render/software/composite/direct.hpp"
#include "render/software/composite/polygons.hpp"
#include "render/software/painter.hpp"
#include "render/software/simd/kernels.hpp"
#include "tests/unit/open_buffer.hpp"

#include <random>

#include <gtest/gtest.h>

namespace render::simd {
namespace {

/// Each vector unit's kernels, against one pixel at a time, or against pixman. All around the target must stay as it
/// is.
class EachUnit : public testing::TestWithParam<const Kernels*> {
protected:
    static constexpr Size size{150, 12};

    int below(int limit) { return static_cast<int>(random() % limit); }
    Pixel any_pixel() { return static_cast<Pixel>(random()) & (below(4) == 0 ? 0 : ~Pixel{0}); }

    OpenBuffer noise(int depth, Size wanted = size)
    {
        OpenBuffer buffer{wanted, depth};
        std::generate_n(buffer.row(0), buffer.stride() * wanted.height,
                        [&] { return below(3) == 0 ? -below(2) : random(); });
        return buffer;
    }

    static OpenBuffer copy_of(const OpenBuffer& original)
    {
        OpenBuffer copy{original.size(), original.depth()};
        std::copy_n(original.view().data, copy.stride() * copy.size().height, copy.row(0));
        return copy;
    }

    static bool same(const OpenBuffer& a, const OpenBuffer& b)
    {
        return std::equal(a.view().data, a.view().row(a.size().height), b.view().data);
    }

    Box any_box()
    {
        const Point corner{below(size.width), below(size.height)};
        return Box::at(corner, {1 + below(size.width - corner.x), 1 + below(size.height - corner.y)});
    }

    static PixmanImage solid_image(Pixel argb)
    {
        const auto channel = [&](int shift) { return static_cast<std::uint16_t>((argb >> shift & 0xff) * 0x101); };
        const pixman_color_t color{channel(16), channel(8), channel(0), channel(24)};
        return adopt(pixman_image_create_solid_fill(&color));
    }

    /// `source(point)` gives the bits that choose between the mask_pair, and `draw` is to have that effect.
    void expect_blend(int depth, const Box& box, const raster::RopMaskPair& mask_pair, auto source, auto draw)
    {
        OpenBuffer buffer = noise(depth);
        const OpenBuffer before = copy_of(buffer);
        draw(raster::Target::of(buffer.mapping(), box));
        for (int y = 0; y < size.height; ++y) {
            for (int x = 0; x < size.width; ++x) {
                const Pixel old = before.view().at({x, y});
                const auto with = [&](raster::RopMasks masks) { return (old & masks.and_mask) ^ masks.xor_mask; };
                const Pixel bits = box.contains(Point{x, y}) ? source(Point{x, y}) : 0;
                const Pixel blended = (with(mask_pair.one) & bits) | (with(mask_pair.zero) & ~bits);
                ASSERT_EQ(buffer.view().at({x, y}), (box.contains(Point{x, y}) ? blended : old) & depth_mask(depth))
                    << x << "," << y;
            }
        }
    }

    const Kernels& unit = *GetParam();
    std::mt19937 random;
};

INSTANTIATE_TEST_SUITE_P(Simd, EachUnit, testing::ValuesIn(supported_kernels()));

TEST_P(EachUnit, BlendsEachSourceAtEachPixelSize)
{
    for (int round = 0; round < 60; ++round) {
        const int depth = 8 << round % 3;
        const Box box = any_box();
        raster::RopMaskPair mask_pair{{any_pixel(), any_pixel()}, {any_pixel(), any_pixel()}};
        if (round % 2 == 0)
            mask_pair.one.and_mask = mask_pair.zero.and_mask = 0;
        const OpenBuffer bits = noise(1);
        const OpenBuffer pixels = noise(depth);
        const OpenBuffer pattern = noise(1, {1 + below(70), 1 + below(5)});
        const Point phase{below(pattern.size().width), below(pattern.size().height)};
        const auto in_pattern = [&](Point point) {
            const Point from = point - box.corner() + phase;
            return -pattern.view().at({from.x % pattern.size().width, from.y % pattern.size().height});
        };
        expect_blend(
            depth, box, mask_pair, [](Point) { return ~Pixel{0}; },
            [&](auto target) { unit.solid(target, mask_pair.one); });
        expect_blend(
            depth, box, mask_pair, [&](Point point) { return -bits.view().at(point); },
            [&](auto target) { unit.bitmap(target, mask_pair, {raster::SourceRows::of(bits.view(), box.corner())}); });
        expect_blend(depth, box, mask_pair, in_pattern,
                     [&](auto target) { unit.stipple(target, mask_pair, {pattern.view(), phase}); });
        expect_blend(
            depth, box, mask_pair, [&](Point point) { return pixels.view().at(point); },
            [&](auto target) { unit.image(target, mask_pair, raster::SourceRows::of(pixels.view(), box.corner())); });
    }
}

TEST_P(EachUnit, FillsBoxesWithinTheTargetInEachStyle)
{
    for (int round = 0; round < 144; ++round) {
        const int depth = 8 << round % 3;
        const auto style = static_cast<FillStyle>(round / 3 % 4);
        const Box box = any_box();
        raster::RopMaskPair mask_pair{{any_pixel(), any_pixel()}, {any_pixel(), any_pixel()}};
        if (round / 12 % 2 == 0)
            mask_pair.one.and_mask = mask_pair.zero.and_mask = 0;
        const OpenBuffer image = noise(style == FillStyle::tiled ? depth : 1, {1 + below(70), 1 + below(5)});
        const Pattern pattern{style, image.view(), {below(image.size().width), below(image.size().height)}};
        std::vector<Box> boxes;
        for (int y = -1; y <= size.height; y += 3)
            boxes.push_back(Box::at({below(200) - 50, y}, {below(3) == 0 ? 1 : below(150), below(4)}));

        OpenBuffer buffer = noise(depth);
        const OpenBuffer before = copy_of(buffer);
        unit.boxes(raster::Target::of(buffer.mapping(), box), mask_pair, pattern, boxes, -box.corner());
        for (int i = 0; i < size.width * size.height; ++i) {
            const Point point{i % size.width, i / size.width};
            Pixel wanted = before.view().at(point);
            if (box.contains(point) && boxes[(point.y + 1) / 3].contains(point)) {
                const Pixel source =
                    image.view().at(raster::phase_in(image.view(), point - box.corner() + pattern.phase));
                const Pixel bits = style == FillStyle::solid ? ~Pixel{0} : style == FillStyle::tiled ? source : -source;
                wanted = (((wanted & mask_pair.one.and_mask) ^ mask_pair.one.xor_mask) & bits) |
                         (((wanted & mask_pair.zero.and_mask) ^ mask_pair.zero.xor_mask) & ~bits);
            }
            ASSERT_EQ(buffer.view().at(point), wanted & depth_mask(depth))
                << round << ": " << point.x << "," << point.y;
        }
    }
}

TEST_P(EachUnit, DrawsGlyphsAndReadsPlanes)
{
    for (int round = 0; round < 60; ++round) {
        const Box box = any_box() & Box{0, 0, round % 2 ? size.width : 20, size.height};
        if (box.empty())
            continue;
        const OpenBuffer glyph = noise(1, box.size());
        const ImageView view = glyph.view();
        const Pixel color = any_pixel();
        expect_blend(
            32, box, {{0, color}, {}}, [&](Point point) { return -view.at(point - box.corner()); },
            [&](auto target) { unit.glyphs(target, color, std::array{PlacedBitmap{&view, 7, 9}}, {-7, -9}); });

        const OpenBuffer pixels = noise(8 << round % 3);
        const int bit = below(pixels.depth());
        OpenBuffer plane = noise(1, box.size());
        unit.plane(pixels.view(), box, Pixel{1} << bit, plane.row(0));
        for (int y = 0; y < box.height(); ++y)
            for (int x = 0; x < static_cast<int>(plane.stride()) * 8; ++x)
                ASSERT_EQ(plane.view().at({x, y}),
                          x < box.width() ? pixels.view().at(box.corner() + Point{x, y}) >> bit & 1 : 0);
    }
}

TEST_P(EachUnit, DrawsOverlappingGlyphsOfManySizes)
{
    for (int round = 0; round < 60; ++round) {
        const Box box = any_box();
        std::array<OpenBuffer, 3> glyphs{noise(1, {std::min(box.width(), 6), box.height()}),
                                         noise(1, {std::min(box.width(), 32), 1 + below(box.height())}),
                                         noise(1, {1 + below(box.width()), 1})};
        const std::array views{glyphs[0].view(), glyphs[1].view(), glyphs[2].view()};
        std::vector<PlacedBitmap> placed;
        for (int i = 0; i < 9; ++i) {
            const ImageView& view = views[i % views.size()];
            placed.push_back({&view, box.x1 + below(box.width() - view.size.width + 1),
                              box.y1 + below(box.height() - view.size.height + 1)});
        }
        const auto is_inked = [&](Point point) {
            return -Pixel{std::ranges::any_of(placed, [&](const PlacedBitmap& each) {
                const Point within = point - Point{each.x, each.y};
                return each.bitmap->bounds().contains(within) && each.bitmap->at(within);
            })};
        };
        const Pixel color = any_pixel();
        expect_blend(32, box, {{0, color}, {}}, is_inked,
                     [&](auto target) { unit.glyphs(target, color, placed, -box.corner()); });
    }
}

TEST_P(EachUnit, FindsTheHullOfAnyNumberOfPixels)
{
    std::vector<Point> pixels;
    Box expected;
    while (pixels.size() < 40) {
        const int reach = 100 * static_cast<int>(pixels.size() + 1);
        expected = expected.bounding_box(Box::at(pixels.emplace_back(Point{below(reach), -below(reach)}), {1, 1}));
        EXPECT_EQ(unit.bounding_box(pixels), expected);
    }
}

TEST_P(EachUnit, CompositesAsPixmanDoes)
{
    using Kind = Layer::Kind;
    struct Input {
        OpenBuffer pixels;
        Layer layer;
        PixmanImage image;
    };
    for (int round = 0; round < 540; ++round) {
        const Box box = any_box();
        const auto input = [&](Kind kind) {
            Input made{noise(kind == Kind::alphas ? 8 : 32), {kind, any_pixel() | (below(3) == 0 ? 0xff000000 : 0)}};
            made.layer.rows = raster::SourceRows::of(made.pixels.view(), box.corner());
            const auto format = kind == Kind::alphas   ? PIXMAN_a8
                                : kind == Kind::pixels ? PIXMAN_a8r8g8b8
                                                       : PIXMAN_x8r8g8b8;
            made.image = kind == Kind::color ? solid_image(made.layer.color) : wrap(made.pixels.view(), {format});
            return made;
        };
        const Input source = input(std::array{Kind::color, Kind::pixels, Kind::opaque_pixels}[round % 3]);
        const Input mask = input(std::array{Kind::color, Kind::alphas, Kind::pixels}[round / 3 % 3]);
        pixman_image_set_component_alpha(mask.image.get(), mask.layer.kind == Kind::pixels);
        const auto by_pixman = [&](pixman_op_t op, const Input& from, pixman_image_t* through, OpenBuffer& target,
                                   auto format) {
            pixman_image_composite32(op, from.image.get(), through, wrap(target.view(), {format}).get(), box.x1, box.y1,
                                     box.x1, box.y1, box.x1, box.y1, box.width(), box.height());
        };

        OpenBuffer ours = noise(32);
        OpenBuffer theirs = copy_of(ours);
        unit.over(raster::Target::of(ours.mapping(), box), source.layer, mask.layer);
        by_pixman(PIXMAN_OP_OVER, source, mask.image.get(), theirs, PIXMAN_a8r8g8b8);
        ASSERT_TRUE(same(ours, theirs)) << round;

        const auto op = static_cast<pixman_op_t>(below(std::ssize(operator_factors)));
        const bool is_on_alphas = below(2) == 0;
        const auto any_input = [&] { return input(static_cast<Kind>(below(is_on_alphas ? 2 : 4))); };
        const Input from = any_input();
        const Input through = any_input();
        ours = noise(is_on_alphas ? 8 : 32);
        for (int y = 0; y < size.height; y += 3)
            std::fill_n(ours.row(y), ours.stride(), 0);
        theirs = copy_of(ours);
        unit.combine(raster::Target::of(ours.mapping(), box), operator_factors[op], from.layer, through.layer);
        by_pixman(op, from, through.image.get(), theirs, is_on_alphas ? PIXMAN_a8 : PIXMAN_a8r8g8b8);
        ASSERT_TRUE(same(ours, theirs)) << round;

        const Input terms = input(round % 2 ? Kind::alphas : Kind::pixels);
        ours = noise(terms.pixels.depth());
        theirs = copy_of(ours);
        const ImageView view = terms.pixels.view();
        unit.add(raster::Target::of(ours.mapping(), box), std::array{PlacedBitmap{&view, 0, 0}}, -box.corner());
        by_pixman(PIXMAN_OP_ADD, terms, nullptr, theirs, round % 2 ? PIXMAN_a8 : PIXMAN_a8r8g8b8);
        ASSERT_TRUE(same(ours, theirs)) << round;
    }
}

TEST_P(EachUnit, ScalesAsPixmanDoes)
{
    for (int round = 0; round < 800; ++round) {
        const OpenBuffer pixels = noise(32, {1 + below(90), 1 + below(20)});
        const bool is_opaque = below(2) == 0;
        const bool is_over = below(2) == 0;
        const auto repeat = static_cast<pixman_repeat_t>(round % 4);
        const auto axis = [&](int length) {
            const int step = (below(4) == 0 ? -2 : 2) * (1 + below(round % 3 == 0 ? 3 << 15 : 1 << 15));
            return raster::ScaledAxis{below((length + 20) << 16) - (10 << 16), step, length, repeat};
        };
        const raster::ScaledImage scaled{pixels.view(), is_opaque ? 0xff000000 : 0, axis(pixels.size().width),
                                         axis(pixels.size().height)};
        const auto shift = [](const raster::ScaledAxis& each) { return each.start + (pixman_fixed_1 - each.step) / 2; };
        const pixman_transform_t transform{{{scaled.across.step, 0, shift(scaled.across)},
                                            {0, scaled.down.step, shift(scaled.down)},
                                            {0, 0, pixman_fixed_1}}};
        const auto source = wrap(pixels.view(), {is_opaque ? PIXMAN_x8r8g8b8 : PIXMAN_a8r8g8b8});
        pixman_image_set_transform(source.get(), &transform);
        pixman_image_set_filter(source.get(), PIXMAN_FILTER_BILINEAR, nullptr, 0);
        pixman_image_set_repeat(source.get(), repeat);

        const Box box = any_box();
        OpenBuffer ours = noise(32);
        const OpenBuffer theirs = copy_of(ours);
        unit.scale(raster::Target::of(ours.mapping(), box), scaled, is_over);
        pixman_image_composite32(is_over ? PIXMAN_OP_OVER : PIXMAN_OP_SRC, source.get(), nullptr,
                                 wrap(theirs.view(), {PIXMAN_a8r8g8b8}).get(), 0, 0, 0, 0, box.x1, box.y1, box.width(),
                                 box.height());
        ASSERT_TRUE(same(ours, theirs)) << round;
    }
}

TEST_P(EachUnit, ColoursEachPlaceOfARampFromItsOwnSegment)
{
    const std::array segments{simd::RampSegment{-1, {}, {1, 1, 0, 0}}, simd::RampSegment{0, {0, 0, 1, 0}, {1, 0, 0, 0}},
                              simd::RampSegment{0.5, {-1, 0, 0, 0}, {1, 0, 0, 1}}};
    const std::array<std::pair<float, Pixel>, 5> known{
        {{-1, 0xffff0000}, {0, 0xff000000}, {0.25, 0xff004000}, {0.5, 0x80000080}, {1, 0}}};
    for (int count = 1; count < 70; ++count) {
        std::vector<float> places;
        std::vector<Pixel> wanted;
        while (std::ssize(places) < count) {
            const auto [place, color] = known[count % 4 == 0 ? count % 5 : below(5)];
            places.push_back(place);
            wanted.push_back(color);
        }
        std::vector<Pixel> pixels(count);
        unit.ramp(segments, places, pixels.data());
        ASSERT_EQ(pixels, wanted);
    }
}

TEST_P(EachUnit, CoversAndShadesTrapezoidsAsPixmanDoes)
{
    for (int round = 0; round < 6000; ++round) {
        // Whole and half pixels bring out the ties.
        const auto fixed = [&](int least, int range) {
            return ((least << 16) + below(range << 16)) & (round % 3 == 0 ? ~0x7fff : ~0);
        };
        const auto edge = [&] {
            return pixman_line_fixed_t{{fixed(-30, 210), fixed(-3, 3)}, {fixed(-30, 210), fixed(size.height, 3)}};
        };
        pixman_trapezoid_t trapezoid{fixed(0, 6), fixed(6, 6), edge(), edge()};
        if (round % 5 == 0)
            trapezoid.left.p2.x = trapezoid.left.p1.x + below(3000) - 1500;
        // An edge may cross many pixels in a row, or lie far outside.
        if (round % 7 == 0)
            (round % 2 ? trapezoid.left : trapezoid.right).p2.x = fixed(-1000, 2000) * (round % 4 < 2 ? 1 : 12);
        if (round % 11 < 4)
            trapezoid.bottom = trapezoid.top + below(2 << 16);
        // The two sides of a stroke lie close together, and may cross.
        if (round % 13 < 4)
            trapezoid.right = {{trapezoid.left.p1.x + fixed(-1, 4), trapezoid.left.p1.y},
                               {trapezoid.left.p2.x + fixed(-1, 4), trapezoid.left.p2.y}};
        SampledTrapezoid sampled{.top = pixman_sample_ceil_y(trapezoid.top, 8),
                                 .bottom = pixman_sample_floor_y(trapezoid.bottom, 8)};
        if (sampled.top > sampled.bottom)
            continue;
        pixman_line_fixed_edge_init(&sampled.left, 8, sampled.top, &trapezoid.left, 0, 0);
        pixman_line_fixed_edge_init(&sampled.right, 8, sampled.top, &trapezoid.right, 0, 0);
        OpenBuffer ours = round % 8 == 0 ? noise(8) : OpenBuffer{size, 8};
        const OpenBuffer theirs = copy_of(ours);
        unit.coverage(raster::Target::of(ours.mapping(), ours.bounds()), sampled);
        pixman_rasterize_trapezoid(wrap(theirs.view(), {PIXMAN_a8}).get(), &trapezoid, 0, 0);
        ASSERT_TRUE(same(ours, theirs)) << round;

        if (round % 8 != 1)
            continue;
        const Pixel color = any_pixel() | (below(2) == 0 ? 0xff000000 : 0);
        const int width = 1 + below(size.width - 3);
        OpenBuffer shaded = noise(32);
        const OpenBuffer composited = copy_of(shaded);
        unit.shade(raster::Target::of(shaded.mapping(), Box::at({3, 0}, {width, size.height})), color, sampled);
        pixman_image_composite32(PIXMAN_OP_OVER, solid_image(color).get(), wrap(theirs.view(), {PIXMAN_a8}).get(),
                                 wrap(composited.view(), {PIXMAN_a8r8g8b8}).get(), 0, 0, 0, 0, 3, 0, width,
                                 size.height);
        ASSERT_TRUE(same(shaded, composited)) << round;
    }
}

TEST_P(EachUnit, StreamsPixelsToAnyAddressAndLeavesTheRestAlone)
{
    for (int round = 0; round < 400; ++round) {
        const Size size{1 + below(100), 1 + below(3)};
        const std::ptrdiff_t stride = 4 * (size.width + 8 + below(20));
        std::vector<std::uint8_t> source(stride * size.height + 64);
        std::ranges::generate(source, [&] { return below(256); });
        std::vector<std::uint8_t> drawn(source.size(), 0x5a);
        const int offset = round % 64;
        const raster::Target target{&drawn[offset], stride, below(8), size, 32};
        const raster::SourceRows rows{&source[below(64)], stride, below(8)};

        std::vector<std::uint8_t> expected = drawn;
        for (int y = 0; y < size.height; ++y)
            std::copy_n(rows.row(y) + 4 * rows.x, 4 * size.width, &expected[offset + y * stride + 4 * target.x]);
        unit.stream(target, rows);
        ASSERT_EQ(drawn, expected) << round;
    }
}

TEST_P(EachUnit, ScalesAndConvertsVideoAsIntegersDo)
{
    for (int round = 0; round < 120; ++round) {
        const int step = 1 << round % 3;
        const std::size_t samples = 1 + below(140);
        const std::size_t width = 1 + below(140);
        std::vector<std::int32_t> places(width + video_padding);
        for (std::size_t x = 0; x < places.size(); ++x)
            places[x] = static_cast<std::int32_t>(std::min(x, width - 1) * (samples - 1) * 256 / width);

        // Each of Y, U and V has an upper and a lower row.
        std::array<std::vector<std::uint8_t>, 6> bytes;
        std::array<std::vector<std::uint16_t>, 6> stretched;
        for (std::size_t i = 0; i < bytes.size(); ++i) {
            bytes[i].resize((samples - 1) * step + 1);
            // The extremes come nearest to overflowing.
            std::ranges::generate(bytes[i], [&] { return round % 5 == 0 ? 255 * below(2) : below(256); });
            std::vector<std::uint32_t> pairs(samples + video_padding);
            unit.pair_up(bytes[i].data(), step, std::span{pairs}.first(samples));
            stretched[i].resize(places.size());
            unit.stretch(pairs.data(), places.data(), std::span{stretched[i]}.first(width));
        }
        std::array<RowPair, 3> rows{};
        for (std::size_t i = 0; i < rows.size(); ++i)
            rows[i] = {stretched[2 * i].data(), stretched[2 * i + 1].data(), round % 10 == 0 ? 0 : below(256)};
        const auto& matrix = round % 2 ? VideoFrame::bt601 : VideoFrame::bt709;
        std::vector<Pixel> pixels(width + 1, 0x5a5a5a5a);
        unit.yuv_to_rgb(rows, matrix,
                        {reinterpret_cast<std::uint8_t*>(pixels.data()), 0, 0, {static_cast<int>(width), 1}, 32});
        ASSERT_EQ(pixels.back(), 0x5a5a5a5aU);

        for (std::size_t x = 0; x < width; ++x) {
            const auto mixed = [](int first, int second, int weight) {
                return first * (256 - weight) + second * weight;
            };
            const auto in_row = [&](const std::vector<std::uint8_t>& row) {
                const std::size_t first = places[x] >> 8;
                return mixed(row[first * step], row[std::min(first + 1, samples - 1) * step], places[x] & 0xff);
            };
            const auto sample = [&](std::size_t i) {
                return (mixed(in_row(bytes[2 * i]), in_row(bytes[2 * i + 1]), rows[i].weight) + (1 << 15)) >> 16;
            };
            const auto channel = [&](int of_u, int of_v) -> Pixel {
                const int sum = matrix.luma * (sample(0) - 16) + of_u * (sample(1) - 128) + of_v * (sample(2) - 128);
                return std::clamp((sum + 128) >> 8, 0, 255);
            };
            ASSERT_EQ(pixels[x], channel(0, matrix.red_v) << 16 | channel(matrix.green_u, matrix.green_v) << 8 |
                                     channel(matrix.blue_u, 0))
                << round << ": " << x;
        }
    }
}

TEST(SecondCore, ALargeAreaMovesWholeInEveryDirection)
{
    const Box area{100, 100, 900, 700};
    for (const int depth : {8, 16, 32}) {
        for (const Point shift : {Point{0, 1}, {0, -13}, {5, 40}, {-70, -2}, {3, 0}, {-3, 0}, {0, 90}, {0, 0}}) {
            OpenBuffer buffer{Buffer::spread({1000, 800}, depth)};
            std::generate_n(buffer.row(0), buffer.stride() * 800, std::minstd_rand{});
            OpenBuffer before{Buffer::spread(buffer.size(), depth)};
            std::copy_n(buffer.row(0), buffer.stride() * 800, before.row(0));
            const Region all{buffer.bounds()};
            // The second core joins in only after a run of jobs.
            for (int round = 0; round < 20; ++round)
                Painter{{buffer, {}, all}, {}}.copy(before.view(), {}, all);
            Painter{{buffer, {}, all}, {}}.copy(buffer.view(), shift, area);
            int wrong = 0;
            for (int y = 0; y < 800; ++y)
                for (const int x : {99, 100, 333, 500, 899, 900})
                    wrong += buffer.view().at({x, y}) !=
                             before.view().at(Point{x, y} - (area.contains(Point{x, y}) ? shift : Point{}));
            EXPECT_EQ(wrong, 0) << depth << ": " << shift.x << "," << shift.y;
        }
    }
}

TEST(SecondCore, AWholeFrameIsCopiedExactly)
{
    OpenBuffer frame{{1921, 1081}, 32};
    std::generate_n(frame.row(0), frame.stride() * frame.size().height, std::minstd_rand{});
    OpenBuffer screen{Buffer::spread({2000, 1100}, 32)};
    const Region all{screen.bounds()};
    const Box area = frame.bounds() + Point{3, 5};
    for (int round = 0; round < 20; ++round)
        Painter{{screen, {}, all}, {}}.copy(frame.view(), area.corner(), area);
    int wrong = 0;
    for (int y = 0; y < 1100; ++y)
        for (const int x : {2, 3, 15, 16, 1000, 1919, 1920, 1923, 1924})
            wrong += screen.view().at({x, y}) !=
                     (area.contains(Point{x, y}) ? frame.view().at(Point{x, y} - area.corner()) : 0);
    EXPECT_EQ(wrong, 0);
}

TEST(SecondCore, ALargeBatchOfBoxesIsFilledAsEachWouldBe)
{
    OpenBuffer tile{{7, 5}, 24};
    OpenBuffer stipple{{9, 4}, 1};
    for (OpenBuffer* pattern : {&tile, &stipple})
        std::generate_n(pattern->row(0), pattern->stride() * pattern->size().height, std::minstd_rand{});
    const std::array<Box, 3> boxes{{{0, 0, 100, 90}, {-20, 50, 70, 170}, {30, -10, 33, 200}}};
    std::array<Point, 40> offsets;
    for (int i = 0; i < std::ssize(offsets); ++i)
        offsets[i] = {i * 37 % 500 - 30, i * 53 % 450 - 30};
    const Region clip{Box{3, 5, 490, 470}};
    for (const FillStyle style : {FillStyle::solid, FillStyle::tiled, FillStyle::opaque_stippled}) {
        const Brush brush{.style = style,
                          .foreground = 0x123456,
                          .background = 0xff00,
                          .pattern = style == FillStyle::tiled ? &tile : &stipple,
                          .pattern_origin = {2, 3}};
        OpenBuffer together{{500, 500}, 24};
        OpenBuffer apart{{500, 500}, 24};
        Painter batched{{together, {4, 6}, clip}, {Function::xor_}, brush};
        Painter single{{apart, {4, 6}, clip}, {Function::xor_}, brush};
        // The second core joins in only when jobs follow each other closely.
        for (int round = 0; round < 21; ++round)
            batched.fill_at_each(boxes, offsets);
        for (const Point offset : offsets)
            for (const Box& box : boxes)
                single.fill(box + offset);
        EXPECT_TRUE(std::equal(together.row(0), together.row(500), apart.row(0)));
        EXPECT_EQ(batched.touched(), single.touched());
    }
}

} // namespace
} // namespace render::simd
