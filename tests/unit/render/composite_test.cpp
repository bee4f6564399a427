#include "render/software/composite/pixman_image.hpp"
#include "render/software/raster/edges.hpp"
#include "render/software/software_renderer.hpp"
#include "tests/unit/open_buffer.hpp"

#include <bit>
#include <random>

#include <gtest/gtest.h>

namespace render {
namespace {

/// The software renderer against one call to pixman, in every bit, the spare ones too.
class LikePixman : public testing::Test {
protected:
    /// Describes the same pixels to both.
    struct Input {
        std::optional<OpenBuffer> pixels;
        Gradient gradient;
        Sampling sampling;
        Source source;
        PixmanImage image;
    };

    int below(int limit) { return static_cast<int>(random() % limit); }
    Layout any_layout() { return std::array{Layout::a8, Layout::a8r8g8b8, Layout::x8r8g8b8}[below(3)]; }

    OpenBuffer noise(Layout layout, Size size)
    {
        OpenBuffer buffer{size, layout == Layout::a8 ? 8 : layout == Layout::a8r8g8b8 ? 32 : 24};
        // Long runs of clear and of opaque pixels take the kernels' short cuts.
        for (std::size_t done = 0; done < buffer.byte_count();) {
            const std::size_t count = std::min<std::size_t>(1 + below(200), buffer.byte_count() - done);
            const int kind = below(4);
            std::generate_n(buffer.row(0) + done, count, [&] { return kind < 2 ? -kind : random(); });
            done += count;
        }
        return buffer;
    }

    static OpenBuffer copy_of(const OpenBuffer& original)
    {
        OpenBuffer copy{original.size(), original.depth()};
        std::copy_n(original.row(0), copy.byte_count(), copy.row(0));
        return copy;
    }

    static PixmanImage image_of(const OpenBuffer& pixels, Layout layout)
    {
        return wrap(pixels.view(), PixmanFormat{PixelFormat{layout}});
    }

    void make_color(Input& input)
    {
        const auto channel = [&] { return static_cast<std::uint16_t>(random()); };
        const Color color{channel(), channel(), channel(), below(2) ? channel() : std::uint16_t{0xffff}};
        input.source.contents = color;
        input.image = solid_image(color);
    }

    void make_radial_gradient(Input& input)
    {
        // Round numbers put pixels right on a stop, on a circle or on the centre.
        const Fixed unit = below(2) ? 1 : fixed_one / 2;
        const auto number = [&](int least, int most) {
            return least * fixed_one + below((most - least) * fixed_one) / unit * unit;
        };
        const FixedPoint center{number(-10, 70), number(-10, 20)};
        const FixedPoint other = below(2) ? center : FixedPoint{center.x + number(-9, 9), center.y + number(-9, 9)};
        const Gradient::Radial circles{center, other, below(2) ? 0 : number(0, 30), number(0, 60)};
        input.gradient = {circles, std::vector<Gradient::Stop>(1 + below(5))};
        const bool is_opaque = below(2) == 0;
        const auto channel = [&] { return static_cast<std::uint16_t>(random()); };
        for (Gradient::Stop& stop : input.gradient.stops)
            stop = {below(2) ? below(5) * fixed_one / 4 : below(fixed_one),
                    {channel(), channel(), channel(), is_opaque ? std::uint16_t{0xffff} : channel()}};
        std::ranges::sort(input.gradient.stops, {}, &Gradient::Stop::place);

        input.source = {&input.gradient, {below(20) - 10, below(20) - 10}, &input.sampling};
        const auto inner = std::bit_cast<pixman_point_fixed_t>(center);
        const auto outer = std::bit_cast<pixman_point_fixed_t>(other);
        input.image = adopt(pixman_image_create_radial_gradient(
            &inner, &outer, circles.inner_radius, circles.outer_radius,
            reinterpret_cast<const pixman_gradient_stop_t*>(input.gradient.stops.data()),
            static_cast<int>(input.gradient.stops.size())));
        input.sampling.repeat = below(2) ? Repeat::pad : Repeat::none;
        pixman_image_set_repeat(input.image.get(), static_cast<pixman_repeat_t>(input.sampling.repeat));
        if (below(2) == 0)
            return;
        input.sampling.transform = {{{number(-2, 2), number(-2, 2), number(-9, 9)},
                                     {number(-2, 2), number(-2, 2), number(-9, 9)},
                                     {0, 0, fixed_one}}};
        const auto transform = std::bit_cast<pixman_transform_t>(*input.sampling.transform);
        pixman_image_set_transform(input.image.get(), &transform);
    }

    void make_any(Input& input, Size covered)
    {
        if (below(4) == 0)
            return make_color(input);
        if (below(4) == 0)
            return make_radial_gradient(input);
        const bool covers = below(2) == 0;
        const Layout layout = any_layout();
        const auto length = [&](int most) { return below(4) == 0 ? 1 : 1 + below(most); };
        const OpenBuffer& pixels =
            input.pixels.emplace(noise(layout, covers ? covered : Size{length(100), length(covered.height)}));
        input.source = {Image{&pixels, pixels.bounds(), {layout}},
                        covers ? Point{} : Point{below(60) - 40, below(20) - 10}, &input.sampling};
        input.image = image_of(pixels, layout);
        input.sampling.repeat = static_cast<Repeat>(below(4));
        pixman_image_set_repeat(input.image.get(), static_cast<pixman_repeat_t>(input.sampling.repeat));
        if (below(5) > 0)
            return;
        input.sampling.filter.kind = Filter::Kind::bilinear;
        input.sampling.transform = {{{20001 + below(40000), 0, 0}, {0, 20001 + below(90000), 0}, {0, 0, fixed_one}}};
        const auto transform = std::bit_cast<pixman_transform_t>(*input.sampling.transform);
        pixman_image_set_transform(input.image.get(), &transform);
        pixman_image_set_filter(input.image.get(), PIXMAN_FILTER_BILINEAR, nullptr, 0);
    }

    static bool same(const OpenBuffer& a, const OpenBuffer& b, Pixel compared_bits = ~Pixel{0})
    {
        const auto* first = reinterpret_cast<const Pixel*>(a.row(0));
        const std::size_t count = a.byte_count() / sizeof(Pixel);
        return std::equal(first, first + count, reinterpret_cast<const Pixel*>(b.row(0)),
                          [&](Pixel one, Pixel other) { return ((one ^ other) & compared_bits) == 0; });
    }

    SoftwareRenderer renderer;
    std::mt19937 random;
};

TEST_F(LikePixman, EachOperatorWithGradientsAndRepeatedAndScaledImages)
{
    for (int round = 0; round < 8000; ++round) {
        // Now and then the box takes several blocks in each direction.
        const Size size = round % 100 == 0 ? Size{2200, 9} : round % 100 == 1 ? Size{150, 90} : Size{70, 6};
        const Layout layout = any_layout();
        OpenBuffer ours = noise(layout, size);
        const OpenBuffer theirs = copy_of(ours);
        Input source;
        Input mask;
        make_any(source, size);
        CompositeOp op{below(2) ? Operator::over : static_cast<Operator>(below(13)), {layout}, {}, source.source};
        if (below(2) == 0) {
            make_any(mask, size);
            mask.sampling.component_alpha = mask.pixels && below(3) == 0;
            pixman_image_set_component_alpha(mask.image.get(), mask.sampling.component_alpha);
            op.mask = mask.source;
        }
        const Box box{below(9), below(3), size.width - below(60), size.height};
        const Region clip{ours.bounds()};
        renderer.composite({ours, {}, clip}, op, std::span{&box, 1}, nullptr);
        const Point from = box.corner() + source.source.offset;
        const Point through = box.corner() + mask.source.offset;
        pixman_image_composite32(static_cast<pixman_op_t>(op.op), source.image.get(), mask.image.get(),
                                 image_of(theirs, layout).get(), from.x, from.y, through.x, through.y, box.x1, box.y1,
                                 box.width(), box.height());
        // One of pixman's paths for scaling interpolates the spare bits too, where the kernel sets them.
        const bool only_scales = source.sampling.transform && source.pixels && source.pixels->depth() == 24 && !op.mask;
        ASSERT_TRUE(same(ours, theirs, only_scales && ours.depth() == 24 ? 0xffffff : ~Pixel{0})) << round;
    }
}

TEST_F(LikePixman, APolygonWhoseOperatorActsOnTheWholeTarget)
{
    for (int round = 0; round < 600; ++round) {
        const Layout layout = any_layout();
        OpenBuffer ours = noise(layout, {70, 20});
        const OpenBuffer theirs = copy_of(ours);
        Input source;
        make_color(source);
        const auto corner = [&] { return FixedPoint{below(90 << 16) - (10 << 16), below(30 << 16) - (5 << 16)}; };
        const auto halves = split_triangle({corner(), corner(), corner()});
        const std::array extents{extents_of(halves[0]), extents_of(halves[1])};
        const Region clip = Region{ours.bounds()} - Box::at({below(70), below(20)}, {20, 5});
        const auto op =
            static_cast<Operator>(std::array{PIXMAN_OP_CLEAR, PIXMAN_OP_SRC, PIXMAN_OP_IN, PIXMAN_OP_IN_REVERSE,
                                             PIXMAN_OP_OUT, PIXMAN_OP_ATOP_REVERSE}[below(6)]);
        renderer.composite({ours, {}, clip}, {op, {layout}, {}, source.source}, Polygons{halves, extents, 2}, nullptr);

        const auto mask = blank_image(ours.size(), {PIXMAN_a8});
        pixman_add_trapezoids(mask.get(), 0, 0, 2, reinterpret_cast<const pixman_trapezoid_t*>(halves.data()));
        for (const Box& box : clip.boxes())
            pixman_image_composite32(static_cast<pixman_op_t>(op), source.image.get(), mask.get(),
                                     image_of(theirs, layout).get(), 0, 0, box.x1, box.y1, box.x1, box.y1, box.width(),
                                     box.height());
        ASSERT_TRUE(same(ours, theirs)) << round;
    }
}

TEST_F(LikePixman, LinesOfGlyphsWithGapsAndOverlaps)
{
    for (int round = 0; round < 300; ++round) {
        const Layout mask_layout = round % 2 ? Layout::a8 : Layout::a8r8g8b8;
        const Layout layout = below(2) ? Layout::a8r8g8b8 : Layout::x8r8g8b8;
        OpenBuffer ours = noise(layout, {200, 40});
        const OpenBuffer theirs = copy_of(ours);
        const auto sums = blank_image(ours.size(), PixmanFormat{PixelFormat{mask_layout}});
        pixman_image_set_component_alpha(sums.get(), mask_layout != Layout::a8);

        std::vector<std::unique_ptr<GlyphImage>> images;
        std::vector<PlacedGlyph> glyphs;
        for (Point pen{-3, -2}; pen.y < 40; pen.x += below(4) == 0 ? below(90) - 20 : 4) {
            if (pen.x > 200)
                pen = {below(50) - 5, pen.y + (round % 3 == 0 ? below(12) : 12)};
            const OpenBuffer pixels = noise(mask_layout, {1 + below(9), 1 + below(9)});
            const auto& image = images.emplace_back(std::make_unique<GlyphImage>(pixels.view(), mask_layout));
            const Box box =
                glyphs.emplace_back(PlacedGlyph{image.get(), pixels.bounds() + pen + Point{0, below(3)}}).box;
            pixman_image_composite32(PIXMAN_OP_ADD, image->image(), nullptr, sums.get(), 0, 0, 0, 0, box.x1, box.y1,
                                     box.width(), box.height());
        }
        Input source;
        make_color(source);
        const Region clip{ours.bounds()};
        renderer.composite({ours, {}, clip}, {Operator::over, {layout}, {}, source.source},
                           Glyphs{glyphs, PixelFormat{mask_layout}}, nullptr);
        pixman_image_composite32(PIXMAN_OP_OVER, source.image.get(), sums.get(), image_of(theirs, layout).get(), 0, 0,
                                 0, 0, 0, 0, 200, 40);
        ASSERT_TRUE(same(ours, theirs)) << round;
    }
}

template <int Rows>
void expect_edges_like_pixman(int bits)
{
    using Grid = raster::SampleGrid<Rows>;
    for (Fixed y = fixed_one; y <= 3 * fixed_one; ++y) {
        ASSERT_EQ(Grid::height_of(Grid::rows_above(y)), pixman_sample_ceil_y(y, bits));
        ASSERT_EQ(Grid::height_of(Grid::rows_above(y) - 1), pixman_sample_floor_y(y, bits));
    }
    std::mt19937 random;
    for (int round = 0; round < 100000; ++round) {
        // Numbers of every size are drawn, and round ones make divisions come out even.
        const auto any = [&] {
            const Fixed value = static_cast<Fixed>(random()) >> (2 + random() % 28);
            return round % 3 == 0 ? value / 4096 * 4096 : value;
        };
        const FixedLine line{{any(), any()}, {any(), any()}};
        if (line.p1.y == line.p2.y)
            continue;
        const Fixed y = any();
        const auto converted = std::bit_cast<pixman_line_fixed_t>(line);
        pixman_edge_t theirs{};
        pixman_line_fixed_edge_init(&theirs, bits, y, &converted, 0, 0);
        using Fields = std::array<Fixed, 10>;
        ASSERT_EQ(std::bit_cast<Fields>(raster::edge_from<Grid>(line, y)), std::bit_cast<Fields>(theirs)) << round;
    }
}

TEST_F(LikePixman, EdgesStartAndStep)
{
    expect_edges_like_pixman<15>(8);
    expect_edges_like_pixman<1>(1);
}

} // namespace
} // namespace render
