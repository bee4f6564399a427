// The OpenGL ES renderer must draw what the software one does, wherever the pixels happen to be.

#include "render/gles/gles_renderer.hpp"

#include <gtest/gtest.h>

namespace render::gles_test {
namespace {

GlesRenderer& gpu()
{
    static auto& renderer = *new GlesRenderer{nullptr};
    return renderer;
}

/// Returns the greatest difference between two bytes in the same place, among the bytes of each four that count.
int difference(const Buffer& one, const Buffer& other, std::size_t bytes_that_count = 4)
{
    const Mapping first = one.map();
    const Mapping second = other.map();
    int most = 0;
    for (int y = 0; y < one.size().height; ++y)
        for (std::size_t i = 0; i < first.row<std::uint8_t>(y).size(); ++i)
            if (i % 4 < bytes_that_count)
                most = std::max(most, std::abs(first.row<std::uint8_t>(y)[i] - second.row<std::uint8_t>(y)[i]));
    return most;
}

/// Holds the same random pixels twice, once for each renderer.
struct Twins {
    Buffer plain;
    Buffer mirrored;
};

class Gles : public testing::Test {
protected:
    Gles() { gpu().shuffle(1); }
    void TearDown() override { gpu().shuffle(std::nullopt); }

    int between(int least, int most) { return std::uniform_int_distribution{least, most}(random_); }
    Point point() { return {between(-10, 30), between(-10, 30)}; }
    Box box() { return Box::at(point(), {between(1, 50), between(1, 50)}); }
    Region clip(const Buffer& buffer, Point origin)
    {
        return (Region{buffer.bounds() - origin} - box()) | (box() & (buffer.bounds() - origin));
    }
    std::vector<std::uint8_t> bytes(std::size_t count)
    {
        std::vector<std::uint8_t> all(count);
        std::ranges::generate(all, random_);
        return all;
    }

    Twins twins(Size size, int depth)
    {
        Twins made{{size, depth}, {size, depth}};
        const auto noise = bytes(padded_stride(size.width, depth) * size.height);
        for (Buffer* buffer : {&made.plain, &made.mirrored})
            software_.put({*buffer, {}, buffer->bounds()}, ImageView::of(noise, size, depth), {}, buffer->bounds(), {},
                          nullptr);
        return made;
    }

    /// Calls `draw(renderer, canvas, which)` for each renderer, where `which` picks its buffer of any twins.
    void draw_both(Twins& target, const auto& draw)
    {
        const Point origin = point();
        const Region region = clip(target.plain, origin);
        if (region.empty())
            return;
        draw(static_cast<Renderer&>(software_), Canvas{target.plain, origin, region}, &Twins::plain);
        draw(static_cast<Renderer&>(gpu()), Canvas{target.mirrored, origin, region}, &Twins::mirrored);
    }

    Sampling sampling()
    {
        Sampling made{.repeat = static_cast<Repeat>(between(0, 3))};
        const auto element = [&] { return between(-2 * fixed_one, 2 * fixed_one); };
        if (between(0, 1) == 0)
            made.transform = {
                {{element(), element(), 9 * element()}, {element(), element(), 9 * element()}, {0, 0, fixed_one}}};
        if (between(0, 1) == 0)
            made.filter.kind = Filter::Kind::bilinear;
        return made;
    }

    std::minstd_rand random_{7};
    SoftwareRenderer software_;
};

TEST_F(Gles, FillsCopiesAndImagesAreExact)
{
    for (const int depth : {16, 24, 30, 32}) {
        for (int round = 0; round < 30; ++round) {
            Twins target = twins({48, 40}, depth);
            Twins other = twins({between(1, 20) * 2, between(1, 40)}, depth);
            for (int step = 0; step < 12; ++step) {
                const RasterOp op{between(0, 3) == 0 ? static_cast<Function>(between(0, 15)) : Function::copy,
                                  between(0, 7) == 0 ? static_cast<Pixel>(random_()) : ~Pixel{0}};
                const std::array boxes{box(), box()};
                const Point corner = point();
                const auto color = static_cast<Pixel>(random_() * 2);
                const auto image = bytes(padded_stride(9, depth) * 9);
                draw_both(target, [&, kind = between(0, 4)](Renderer& renderer, const Canvas& canvas, auto which) {
                    const Buffer& source = kind == 2 ? target.*which : other.*which;
                    if (kind == 0)
                        renderer.fill(canvas, boxes, op, {.foreground = color}, nullptr);
                    else if (kind == 1)
                        renderer.fill(canvas, boxes, op, {FillStyle::tiled, 0, 0, &source, corner}, nullptr);
                    else if (kind == 4)
                        renderer.put(canvas, ImageView::of(image, {9, 9}, depth), corner, boxes[0], op, nullptr);
                    else
                        renderer.copy(canvas, source, corner, Region{boxes} & (source.bounds() + corner), op, nullptr);
                });
            }
            ASSERT_EQ(difference(target.plain, target.mirrored), 0) << "depth " << depth << ", round " << round;
        }
    }
    EXPECT_GT(gpu().take_traffic().bytes_read_back, 0);
}

TEST_F(Gles, CompositesDifferByAtMostOne)
{
    const std::pair<int, Layout> formats[]{
        {32, Layout::a8r8g8b8}, {24, Layout::x8r8g8b8}, {8, Layout::a8}, {16, Layout::r5g6b5}};
    const Operator operators[]{Operator::src, Operator::over, Operator::add};
    for (int round = 0; round < 1500; ++round) {
        const auto [depth, layout] = formats[between(0, 1)];
        Twins target = twins({48, 40}, depth);
        const std::array kinds{formats[between(0, 3)], formats[between(0, 3)]};
        const std::array pictures{twins({between(2, 70), between(2, 70)}, kinds[0].first),
                                  twins({between(2, 70), between(2, 70)}, kinds[1].first)};
        std::array samplings{sampling(), sampling()};
        samplings[1].component_alpha = between(0, 1) == 0;
        const std::array offsets{point(), point()};
        const Box area = box();
        const Operator op = operators[between(0, 2)];
        draw_both(
            target, [&, layout = layout, choice = between(0, 3)](Renderer& renderer, const Canvas& canvas, auto which) {
                const auto picture = [&](int index) {
                    const Buffer& buffer = pictures.at(index).*which;
                    return Source{Image{&buffer, buffer.bounds(), {kinds.at(index).second}}, offsets.at(index),
                                  &samplings.at(index)};
                };
                renderer.composite(canvas,
                                   {.op = op,
                                    .format = {layout},
                                    .source = choice == 0 ? Source{Color{0x2000, 0x4000, 0x6000, 0x8000}} : picture(0),
                                    .mask = choice < 2 ? std::optional{picture(1)} : std::nullopt},
                                   std::span{&area, 1}, nullptr);
            });
        ASSERT_LE(difference(target.plain, target.mirrored, depth / 8), 1) << "round " << round;
    }
}

TEST_F(Gles, GlyphsAndTrapezoidsDifferByAtMostOneForEachLayer)
{
    for (int round = 0; round < 200; ++round) {
        Twins target = twins({48, 40}, 32);
        const bool has_color = between(0, 1) == 0;
        const Layout layout = has_color ? Layout::a8r8g8b8 : Layout::a8;
        const auto noise = bytes(4 * 12 * 12);
        const GlyphImage glyph{ImageView::of(noise, {12, 12}, has_color ? 32 : 8), layout};
        const std::array placed{PlacedGlyph{&glyph, Box::at(point(), {12, 12})},
                                PlacedGlyph{&glyph, Box::at(point(), {12, 12})}};
        const auto corner = [&] { return FixedPoint{between(0, 40 * fixed_one), between(0, 40 * fixed_one)}; };
        const auto halves = split_triangle({corner(), corner(), corner()});
        const std::array extents{extents_of(halves[0]), extents_of(halves[1])};
        const Coverage coverages[]{Glyphs{placed, PixelFormat{layout}}, Polygons{halves, extents, 2}, Glyphs{placed}};
        draw_both(target, [&](Renderer& renderer, const Canvas& canvas, auto) {
            renderer.composite(canvas, {.op = Operator::over, .source = {Color{0x2000, 0x9000, 0x6000, 0xc000}}},
                               coverages[round % 3], nullptr);
        });
        ASSERT_LE(difference(target.plain, target.mirrored), round % 3 == 2 ? 2 : 1) << "round " << round;
    }
}

TEST_F(Gles, VideoLooksAsInSoftware)
{
    using Components = std::array<VideoFrame::Component, 3>;
    const Components layouts[]{
        {{{0, 16, 1, {1, 1}}, {256, 8, 1, {2, 2}}, {320, 8, 1, {2, 2}}}},
        {{{0, 16, 1, {1, 1}}, {256, 16, 2, {2, 2}}, {257, 16, 2, {2, 2}}}},
        {{{0, 32, 2, {1, 1}}, {1, 32, 4, {2, 1}}, {3, 32, 4, {2, 1}}}},
    };
    for (int round = 0; round < 90; ++round) {
        Twins target = twins({48, 40}, round % 2 == 0 ? 24 : 32);
        const auto noise = bytes(512);
        const VideoFrame frame{noise,
                               {16, 16},
                               layouts[round % 3],
                               round % 5 == 0 ? VideoFrame::bt601 : VideoFrame::bt709,
                               Box::at({between(-2, 8), between(-2, 8)}, {between(1, 16), between(1, 16)}),
                               box()};
        draw_both(target,
                  [&](Renderer& renderer, const Canvas& canvas, auto) { renderer.draw_video(canvas, frame, nullptr); });
        // Each of the three samples is rounded twice, and the colour matrix doubles that.
        ASSERT_LE(difference(target.plain, target.mirrored), 8) << "round " << round;
    }
}

/// A screen on which video covers the left half.
class GlesScreen : public testing::Test {
protected:
    GlesScreen()
    {
        play();
        gpu().take_traffic();
    }

    void play()
    {
        const std::array<std::uint8_t, 8> white{235, 128, 235, 128, 235, 128, 235, 128};
        gpu().draw_video({screen, {}, screen.bounds()},
                         {white,
                          {2, 2},
                          {{{0, 4, 2, {1, 1}}, {1, 4, 4, {2, 1}}, {3, 4, 4, {2, 1}}}},
                          VideoFrame::bt601,
                          {0, 0, 2, 2},
                          {0, 0, 50, 100}},
                         nullptr);
    }

    Buffer screen{{100, 100}, 24};
};

TEST_F(GlesScreen, AWindowOverVideoReadsNothingBack)
{
    const Region window{Box{30, 30, 70, 70}};
    gpu().fill_all({screen, {}, window}, {.foreground = 0x123456});
    gpu().copy({screen, {}, window}, screen, {0, -10}, Box{30, 30, 70, 60}, {}, nullptr);
    gpu().fill({screen, {}, window}, std::array{Box{35, 35, 45, 45}}, {Function::invert}, {}, nullptr);
    EXPECT_EQ(screen.map(window.extents()).at({40, 40}), 0xedcba9);
    EXPECT_EQ(gpu().take_traffic().bytes_read_back, 0);
}

TEST_F(GlesScreen, OnlyWhatIsNeededIsReadBackAndOnlyOnce)
{
    for (int repeat = 0; repeat < 2; ++repeat)
        EXPECT_EQ(screen.map({45, 0, 60, 10}).at({45, 0}), 0xffffff);
    EXPECT_EQ(gpu().take_traffic().bytes_read_back, 5 * 10 * 4);
}

TEST_F(GlesScreen, ALoanIsCopiedOnlyWhenItsPixelsAreUsed)
{
    const Box box{0, 0, 100, 100};
    auto frame = std::make_shared<Buffer>(std::move(screen));
    screen = {box.size(), 24};
    gpu().lend(screen, {}, frame);
    EXPECT_EQ(gpu().loan_in(screen, box), frame);
    gpu().fill_all({screen, {}, Box{0, 0, 1, 1}}, {.foreground = 1});
    EXPECT_EQ(gpu().loan_in(screen, box), nullptr);
    EXPECT_EQ(frame.use_count(), 1);
    EXPECT_EQ(screen.map().at({0, 0}), 1);
    EXPECT_EQ(screen.map().at({1, 0}), 0xffffff);
}

TEST_F(GlesScreen, ACopyFromALoanLeavesItLent)
{
    const Box box{20, 0, 120, 100};
    auto frame = std::make_shared<Buffer>(std::move(screen));
    screen = {{200, 100}, 24};
    gpu().fill_all({screen, {}, screen.bounds()}, {.foreground = 0x123456});
    gpu().lend(screen, box.corner(), frame);
    Buffer page{screen.size(), 24};
    gpu().copy_all({page, {}, Box{60, 0, 150, 100}}, screen, {5, 0});
    EXPECT_EQ(gpu().loan_in(screen, box), frame);
    EXPECT_EQ(page.map().at({74, 5}), 0xffffff);
    EXPECT_EQ(page.map().at({75, 5}), 0);
    EXPECT_EQ(page.map().at({124, 5}), 0);
    EXPECT_EQ(page.map().at({125, 5}), 0x123456);

    gpu().end_loans(screen, box);
    EXPECT_EQ(frame.use_count(), 1);
    EXPECT_EQ(screen.map().at({69, 5}), 0xffffff);
}

TEST_F(GlesScreen, OnlyAFewLoansAreKept)
{
    auto frame = std::make_shared<Buffer>(std::move(screen));
    screen = {{1000, 1000}, 24};
    for (int i = 0; i < 100; ++i)
        gpu().lend(screen, {i % 10 * 100, i / 10 * 100}, frame);
    EXPECT_EQ(frame.use_count(), 1 + 32);
    EXPECT_EQ(screen.map().at({5, 5}), 0xffffff);
    EXPECT_EQ(screen.map().at({905, 905}), 0xffffff);
}

TEST_F(GlesScreen, AfterAResetMemoryIsKeptAndDrawingGoesOn)
{
    gpu().fill_all({screen, {}, Box{40, 0, 60, 10}}, {.foreground = 0x123456});
    int resets = 0;
    const os::Subscription listening = gpu().was_reset.subscribe([&] { ++resets; });
    gpu().recover();
    EXPECT_EQ(resets, 1);
    EXPECT_EQ(screen.map().at({45, 5}), 0x123456);
    EXPECT_EQ(screen.map().at({5, 5}), 0);
    play();
    EXPECT_EQ(screen.map().at({5, 5}), 0xffffff);
}

} // namespace
} // namespace render::gles_test
