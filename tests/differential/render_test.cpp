#include "tests/differential/render_steps.hpp"
#include "tests/differential/rig.hpp"

#include <gtest/gtest.h>

namespace test {
namespace {

void expect_same(const std::function<void(RenderSteps&)>& add_steps)
{
    const auto scenario = [&](Random& random) {
        RenderSteps r{random};
        add_steps(r);
        return r.steps;
    };
    Rig{}.expect_same(scenario, 60);
}

TEST(Render, OperatorsAndFormats)
{
    expect_same([](RenderSteps& r) {
        const auto target = r.any_target();
        for (int i = 0; i < 4; ++i)
            r.composite(r.any_op(), r.any_source(), r.random.one_in(2) ? r.any_source() : 0, target);
    });
}

// Xvfb takes a repeating source without alpha for opaque, even if a convolution makes it translucent.
TEST(Render, TransformsFiltersAndGradients)
{
    expect_same([](RenderSteps& r) {
        const auto target = r.any_target();
        for (const auto source : {r.image(r.random.pick({argb32, a8, a1})), r.gradient()}) {
            r.composite(r.plain_op(), source, 0, target);
            r.transform(source);
            r.filter(source);
            r.composite(r.plain_op(), source, 0, target);
            r.composite(r.plain_op(), r.any_source(), source, target);
        }
    });
}

TEST(Render, SmoothScaling)
{
    expect_same([](RenderSteps& r) {
        const auto target = r.any_target();
        for (const auto source : {r.image(argb32), r.image(rgb24)}) {
            r.scale_smoothly(source);
            r.composite(XCB_RENDER_PICT_OP_OVER, source, 0, target);
            r.composite(XCB_RENDER_PICT_OP_SRC, source, 0, target);
        }
    });
}

TEST(Render, OnlyTheClipsOfTargetsApply)
{
    expect_same([](RenderSteps& r) {
        const auto target = r.any_target();
        for (int i = 0; i < 3; ++i) {
            const auto source = r.image(argb32);
            const auto mask = r.image(a8);
            for (const auto picture : {target, source, mask})
                r.clip(picture);
            r.composite(r.plain_op(), source, mask, target);
            r.composite(r.plain_op(), source, 0, target);
        }
    });
}

// This is how cairo scrolls: the clip is on the destination, which is also the source.
TEST(Render, ACopyWithinAClippedPicture)
{
    expect_same([](RenderSteps& r) {
        const auto target = r.target(r.random.pick({argb32, rgb24}));
        r.clip(target);
        r.draw(STEP(0, render_composite, r.plain_op(), target, 0, target, 0, 0, 0, 0, 0, 20, 48, 20));
    });
}

TEST(Render, BadOperatorsFiltersAndGlyphs)
{
    expect_same([](RenderSteps& r) {
        const auto target = r.target(argb32);
        const auto source = r.any_source();
        r.composite(r.random.between(0, 70), r.any_source(), 0, target);
        r.clip(source);
        const auto name = r.random.pick<std::string>({"nearest", "convolution", "convolution", "gaussian", ""});
        Numbers values(r.random.between(0, 7));
        std::ranges::generate(values, [&] { return r.random.pick({fixed(1), fixed(1), fixed(2), fixed(0.5)}); });
        r.steps.push_back(STEP(0, render_set_picture_filter, source, name.size(), name, values.size(), values));
        const auto set = r.glyph_set(a8);
        for (int i = 0; i < 3; ++i)
            r.steps.push_back(
                STEP(0, render_free_glyphs, set, 2, Numbers{r.random.between(0, 7), r.random.between(0, 7)}));
    });
}

TEST(Render, AlphaMaps)
{
    expect_same([](RenderSteps& r) {
        const auto source = r.image(argb32);
        const auto target = r.target(argb32);
        const auto map = r.target(r.random.pick({a8, argb32}));
        r.change(r.random.pick({source, target}),
                 XCB_RENDER_CP_ALPHA_MAP | XCB_RENDER_CP_ALPHA_X_ORIGIN | XCB_RENDER_CP_ALPHA_Y_ORIGIN,
                 {static_cast<int>(map), r.coordinate() / 4, r.coordinate() / 4});
        r.composite(r.plain_op(), source, 0, target);
    });
}

TEST(Render, WindowsAsSources)
{
    expect_same([](RenderSteps& r) {
        r.window_target();
        const auto window = r.new_id();
        r.steps.push_back(STEP(0, create_window, 0, window, the_root, r.random.between(50, 80), 50, 30, 30, 2,
                               XCB_WINDOW_CLASS_INPUT_OUTPUT, 0, 0, Values{}));
        r.steps.push_back(STEP(0, map_window, window));
        const auto picture = r.picture_on(window, rgb24);
        r.draw(STEP(0, render_composite, XCB_RENDER_PICT_OP_SRC, r.gradient(), 0, picture, 0, 0, 0, 0, 0, 0, 30, 30));
        r.draw(STEP(0, render_composite, r.plain_op(), picture, 0, r.target(argb32), r.random.between(0, 9),
                    r.random.between(0, 9), 0, 0, r.coordinate(), r.coordinate(), 20, 20));
    });
}

TEST(Render, Rectangles)
{
    expect_same([](RenderSteps& r) {
        const auto target = r.any_target();
        for (int i = 0; i < 4; ++i) {
            r.draw(STEP(0, render_fill_rectangles, r.any_op(), target, r.color(), 3, r.random.rectangles(3, 40)));
            r.clip(target);
        }
    });
}

TEST(Render, Polygons)
{
    expect_same([](RenderSteps& r) {
        const auto target = r.target(r.any_format());
        const auto source = r.any_source();
        if (r.random.one_in(2))
            r.change(target, XCB_RENDER_CP_POLY_EDGE, {r.random.between(0, 1)});
        Numbers points(12);
        std::ranges::generate(points, [&] { return r.fine_coordinate(); });
        Numbers trapezoids;
        for (int i = 0; i < 3; ++i) {
            const int top = r.fine_coordinate();
            const int bottom = top + r.random.between(1, fixed(20));
            trapezoids.insert(trapezoids.end(), {top, bottom});
            for (int edge = 0; edge < 2; ++edge)
                trapezoids.insert(trapezoids.end(), {r.fine_coordinate(), top - r.random.between(0, fixed(3)),
                                                     r.fine_coordinate(), bottom + r.random.between(0, fixed(3))});
        }
        const auto format = r.random.pick({no_format, a8, a8, a1});
        const int op = r.any_op();
        r.draw(STEP(0, render_trapezoids, op, source, target, format, r.coordinate(), 3, 3, trapezoids));
        r.draw(STEP(0, render_triangles, op, source, target, format, r.coordinate(), 3, 2, points));
        r.clip(target);
        r.draw(
            STEP(0, render_tri_strip, op, source, target, format, r.coordinate(), 3, r.random.between(0, 6), points));
        r.draw(STEP(0, render_tri_fan, op, source, target, format, r.coordinate(), 3, r.random.between(0, 6), points));
    });
}

TEST(Render, Traps)
{
    expect_same([](RenderSteps& r) {
        Numbers traps(18);
        std::ranges::generate(traps, [&] { return r.fine_coordinate(); });
        r.draw(STEP(0, render_add_traps, r.target(r.random.pick({a8, a1})), r.coordinate() / 4, r.coordinate() / 4, 3,
                    traps));
    });
}

TEST(Render, Glyphs)
{
    expect_same([](RenderSteps& r) {
        const auto target = r.any_target();
        const auto format = r.random.pick({a8, a1, argb32});
        const std::array sets{r.glyph_set(format), r.glyph_set(r.random.pick({format, a8, argb32}))};
        const int name_size = r.random.pick({1, 2, 4});
        Bytes items;
        const auto append = [&](std::uint32_t value, int bytes) {
            for (int i = 0; i < bytes; ++i)
                items.push_back(value >> 8 * i);
        };
        for (int item = 0; item < 3; ++item) {
            const int count = r.random.between(0, 5);
            append(count, 4);
            append(r.coordinate() / (item + 1), 2);
            append(r.coordinate() / (item + 1), 2);
            for (int i = 0; i < count; ++i)
                append(r.random.between(0, 6), name_size);
            items.resize((items.size() + 3) / 4 * 4);
            for (const std::uint32_t word : {255U, 0U, sets[r.random.between(0, 1)]})
                append(word, item < 2 ? 4 : 0);
        }
        const auto request = name_size == 1   ? xcb_render_composite_glyphs_8
                             : name_size == 2 ? xcb_render_composite_glyphs_16
                                              : xcb_render_composite_glyphs_32;
        for (const PictFormat& mask : {no_format, format, r.random.pick({a8, a1, argb32})}) {
            // Without a mask, Xvfb rounds differently for operators such as DisjointSrc.
            const int op = mask.depth == 0 ? r.plain_op() : r.any_op();
            r.draw(make_step(0, "render_composite_glyphs", request, op, r.any_source(), target, mask, sets[0],
                             r.coordinate(), r.coordinate(), items.size(), items));
            r.clip(target);
        }
    });
}

} // namespace
} // namespace test
