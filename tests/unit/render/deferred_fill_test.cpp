#include "render/software/image.hpp"
#include "render/software/painter.hpp"
#include "render/software/shapes.hpp"
#include "render/software/software_renderer.hpp"

#include <cstring>
#include <random>

#include <gtest/gtest.h>

namespace render {
namespace {

/// Draws alike on buffers that defer their fills and on buffers that do not. Memory that a deferred fill has yet to
/// reach holds other bytes, so a path that reads it, or leaves it unwritten, gives different pixels.
class DeferredFills : public testing::TestWithParam<int> {
protected:
    static constexpr Size size{300, 40};
    using Pair = std::array<Buffer, 2>;

    static Buffer dirty_buffer()
    {
        Buffer buffer = Buffer::spread(size, GetParam());
        std::memset(const_cast<std::uint8_t*>(buffer.raw_pixels().data), 0xa5, buffer.byte_count());
        EXPECT_TRUE(buffer.defer_fill(0));
        return buffer;
    }

    static std::vector<std::uint8_t> read(const Buffer& buffer, const Box& box)
    {
        std::vector<std::uint8_t> bytes(padded_stride(box.width(), buffer.depth()) * box.height());
        read_z_image(buffer, box, ~Pixel{0}, bytes);
        return bytes;
    }

    /// The seed decides what is drawn. Returns what it reads, if anything.
    std::vector<std::uint8_t> act(Pair& buffers, unsigned seed)
    {
        std::minstd_rand random{seed};
        const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
        const Box all = Box::at({}, size);
        const auto any_box = [&] {
            const Box box = Box::at({below(size.width), below(size.height)}, {1 + below(90), 1 + below(12)});
            return below(4) == 0 ? all : box & all;
        };
        Buffer& target = buffers[below(2)];
        const Buffer& source = buffers[below(2)];
        const Point origin = below(2) ? Point{} : Point{below(9), below(9)};
        const Region clip = (below(3) ? Region{all} : Region{any_box()} | any_box()).translated(-origin);
        const Canvas canvas{target, origin, clip};
        const RasterOp op{below(3) ? Function::copy : static_cast<Function>(below(16)), below(5) ? ~Pixel{0} : 0x3c};
        const Brush brush{below(4) ? FillStyle::solid : FillStyle::tiled, below(2) * 0x81425364U, 0,
                          &buffers[&target == buffers.data()]};
        const std::array boxes{any_box(), any_box(), any_box()};
        const std::span<const Box> some{boxes.data(), below(2) ? 1 : boxes.size()};
        const Point corner = below(2) ? Point{} : Point{below(99) - 50, below(19) - 9};

        const PixelFormat format = GetParam() == 8 ? PixelFormat{Layout::a8} : PixelFormat::of_depth(GetParam());
        const Sampling sampling{.repeat = static_cast<Repeat>(below(2) * below(4))};
        const Source image{Image{&source, all, format}, corner, &sampling};
        const auto shade = static_cast<std::uint16_t>(below(3) * 0x7fff);
        CompositeOp composite{std::array{Operator::src, Operator::over, Operator::add}[below(3)],
                              format,
                              {},
                              below(2) ? image : Source{Color{shade, 0, shade, shade}}};
        const std::array trapezoids{
            Trapezoid{3 << 16, 9 << 16, {{0, 0}, {200 << 16, 9 << 16}}, {{250 << 16, 0}, {220 << 16, 9 << 16}}}};
        const std::array extents{extents_of(trapezoids[0])};
        switch (below(8)) {
        case 0:
        case 1: renderer.fill(canvas, some, op, brush, nullptr); break;
        case 2: renderer.copy(canvas, source, corner, boxes[0] & (all + corner), op, nullptr); break;
        case 3: composite.mask = image; [[fallthrough]];
        case 4: renderer.composite(canvas, composite, some, nullptr); break;
        case 5: renderer.composite(canvas, composite, Polygons{trapezoids, extents}, nullptr); break;
        case 6: {
            Painter painter{canvas, op, brush};
            draw_segments(painter, {.width = below(3)}, std::array{Segment{boxes[0].corner(), boxes[1].corner()}});
            break;
        }
        default: return read(target, boxes[0]);
        }
        return {};
    }

    SoftwareRenderer renderer;
};

INSTANTIATE_TEST_SUITE_P(Depths, DeferredFills, testing::Values(8, 16, 24, 32));

TEST_P(DeferredFills, NoDrawingShowsWhatTheMemoryHeldBefore)
{
    std::mt19937 seeds;
    for (int round = 0; round < 400; ++round) {
        Pair deferring{dirty_buffer(), dirty_buffer()};
        Pair plain{Buffer{size, GetParam()}, Buffer{size, GetParam()}};
        for (int step = 0; step <= round % 8; ++step) {
            const auto seed = static_cast<unsigned>(seeds());
            ASSERT_TRUE(act(deferring, seed) == act(plain, seed)) << round;
        }
        for (const int i : {0, 1})
            ASSERT_TRUE(read(deferring[i], plain[i].bounds()) == read(plain[i], plain[i].bounds())) << round;
    }
}

TEST_P(DeferredFills, AFillThroughAStencilSetsOnlyItsPixels)
{
    std::vector<Box> dots;
    for (int i = 0; i < size.width * size.height; ++i)
        if (const Point point{i % size.width, i / size.width}; (point.x + point.y) % 2 == 0)
            dots.push_back(Box::at(point, {1, 1}));
    const Region stencil{dots};
    constexpr Box filled{0, 3, 300, 38};
    Buffer buffer = dirty_buffer();
    EXPECT_EQ(renderer.fill({buffer, {}, stencil}, std::array{filled}, {Function::xor_}, {.foreground = 7}, nullptr),
              filled);
    const Mapping pixels = buffer.map();
    for (int i = 0; i < size.width * size.height; ++i) {
        const Point point{i % size.width, i / size.width};
        ASSERT_EQ(pixels.at(point), filled.contains(point) && stencil.contains(point) ? 7 : 0) << i;
    }
}

TEST_P(DeferredFills, OnlyWhatIsUsedIsStored)
{
    Buffer buffer = dirty_buffer();
    const Region all{buffer.bounds()};
    renderer.fill_all({buffer, {}, all}, {.foreground = 7});
    EXPECT_EQ(buffer.map({70, 5, 71, 6}).at({70, 5}), 7);
    EXPECT_LE(buffer.deferred_fill().stored().area(), 64);
}

TEST_P(DeferredFills, AMappingSeesAFillAtOnce)
{
    Buffer buffer = dirty_buffer();
    const Mapping pixels = buffer.map();
    const Region all{buffer.bounds()};
    renderer.fill_all({buffer, {}, all}, {.foreground = 7});
    EXPECT_EQ(pixels.at({299, 39}), 7);
}

} // namespace
} // namespace render
