#include "tests/differential/rig.hpp"

#include <cmath>

#include <gtest/gtest.h>

namespace test {
namespace {

constexpr render::Size canvas_size{64, 64};

constexpr std::uint32_t canvas = id_of(0, 0);
constexpr std::uint32_t gc = id_of(0, 1);
constexpr std::uint32_t tile = id_of(0, 2);
constexpr std::uint32_t stipple = id_of(0, 3);
constexpr std::uint32_t bitmap_gc = id_of(0, 4);
constexpr std::uint32_t source = id_of(0, 5);
constexpr std::uint32_t child = id_of(0, 6);
constexpr std::uint32_t cover = id_of(0, 7);
constexpr std::uint32_t clip_mask = id_of(0, 8);
constexpr std::uint32_t first_font = id_of(0, 16);

const std::string font_names[] = {"fixed", "cursor", "9x15bold", "-adobe-times-bold-i-normal--18-*-75-75-*-iso8859-1",
                                  "-misc-fixed-medium-r-normal--13-120-75-75-c-70-iso10646-1"};

/// Makes up drawing on a pixmap of some depth, or on a window that is partly covered.
struct DrawingSteps {
    Random& random;
    Steps& steps;
    bool on_window = random.one_in(3);
    int depth = on_window ? 24 : random.pick({1, 4, 8, 16, 24, 32});

    static std::size_t image_size(int width, int height, int depth)
    {
        const int bits = depth == 1 ? 1 : depth <= 8 ? 8 : depth == 16 ? 16 : 32;
        return static_cast<std::size_t>(width * bits + 31) / 32 * 4 * height;
    }

    void make_noise(std::uint32_t pixmap, int pixmap_depth, render::Size size, std::uint32_t context, bool first_use)
    {
        const std::size_t bytes = image_size(size.width, size.height, pixmap_depth);
        steps.push_back(STEP(0, create_pixmap, pixmap_depth, pixmap, the_root, size.width, size.height));
        if (first_use)
            steps.push_back(STEP(0, create_gc, context, pixmap, 0, Values{}));
        steps.push_back(STEP(0, put_image, XCB_IMAGE_FORMAT_Z_PIXMAP, pixmap, context, size.width, size.height, 0, 0, 0,
                             pixmap_depth, bytes, random.bytes(bytes)));
    }

    void show_window(std::uint32_t id, std::uint32_t parent, int corner, int side)
    {
        steps.push_back(STEP(0, create_window, 0, id, parent, corner, corner, side, side, 1, 0, 0, XCB_CW_BACK_PIXEL,
                             Values{id * 977}));
        steps.push_back(STEP(0, map_window, id));
    }

    void prepare()
    {
        make_noise(source, depth, canvas_size, gc, true);
        make_noise(tile, depth, {random.between(1, 17), random.between(1, 9)}, gc, false);
        make_noise(stipple, 1, {random.between(1, 35), random.between(1, 9)}, bitmap_gc, true);
        make_noise(clip_mask, 1, {50, 50}, bitmap_gc, false);
        if (on_window) {
            show_window(canvas, the_root, 7, canvas_size.width);
            show_window(child, canvas, 10, 15);
            show_window(cover, the_root, 50, 40);
        } else {
            make_noise(canvas, depth, canvas_size, gc, false);
        }
        steps.push_back(STEP(0, change_gc, gc, XCB_GC_TILE | XCB_GC_STIPPLE, Values{tile, stipple}));
    }

    void change_paint()
    {
        const std::uint32_t mask = random.some_of(
            XCB_GC_FUNCTION | XCB_GC_PLANE_MASK | XCB_GC_FOREGROUND | XCB_GC_BACKGROUND | XCB_GC_FILL_STYLE |
            XCB_GC_FILL_RULE | XCB_GC_TILE_STIPPLE_ORIGIN_X | XCB_GC_TILE_STIPPLE_ORIGIN_Y | XCB_GC_SUBWINDOW_MODE |
            XCB_GC_CLIP_ORIGIN_X | XCB_GC_CLIP_ORIGIN_Y | XCB_GC_CLIP_MASK | XCB_GC_ARC_MODE);
        steps.push_back(STEP(0, change_gc, gc, mask, random.value_list(mask, [&](std::uint32_t bit) -> std::uint32_t {
            switch (bit) {
            case XCB_GC_FUNCTION:
                return random.one_in(2) ? random.between(0, 15) : random.pick({XCB_GX_COPY, XCB_GX_XOR});
            case XCB_GC_PLANE_MASK: return random.one_in(3) ? random.bits() : ~0U;
            case XCB_GC_FOREGROUND:
            case XCB_GC_BACKGROUND: return random.bits();
            case XCB_GC_FILL_STYLE: return random.one_in(2) ? random.between(0, 3) : 0;
            case XCB_GC_CLIP_MASK: return random.one_in(6) ? clip_mask : XCB_NONE;
            case XCB_GC_FILL_RULE:
            case XCB_GC_SUBWINDOW_MODE:
            case XCB_GC_ARC_MODE: return random.between(0, 1);
            default: return random.between(-20, 20);
            }
        })));
        if (random.one_in(6))
            steps.push_back(
                STEP(0, set_clip_rectangles, XCB_CLIP_ORDERING_UNSORTED, gc, 2, -3, 3, random.rectangles(3, 50)));
    }

    void change_pen(int least_width, int most_width, bool dashed)
    {
        const auto value = [&](int least, int most) { return static_cast<std::uint32_t>(random.between(least, most)); };
        steps.push_back(
            STEP(0, change_gc, gc, XCB_GC_LINE_WIDTH | XCB_GC_LINE_STYLE | XCB_GC_CAP_STYLE | XCB_GC_JOIN_STYLE,
                 Values{value(least_width, most_width), dashed ? value(1, 2) : 0, value(0, 3), value(0, 2)}));
        std::string dashes(random.between(1, 4), 0);
        std::ranges::generate(dashes, [&] { return random.between(1, 12); });
        if (dashed)
            steps.push_back(STEP(0, set_dashes, gc, random.between(0, 20), dashes.size(), dashes));
    }

    int coordinate() { return random.between(-12, 76); }

    Shorts points(int count)
    {
        Shorts all;
        for (int i = 0; i < 2 * count; ++i)
            all.push_back(static_cast<std::int16_t>(i >= 2 && random.one_in(6) ? all[i - 2] : coordinate()));
        return all;
    }

    Shorts arc()
    {
        Shorts all = random.rectangles(1, 50);
        if (random.one_in(3))
            all[3] = all[2];
        for (int i = 0; i < 2; ++i)
            all.push_back(static_cast<std::int16_t>(random.one_in(2) ? 90 * 64 * random.between(-4, 4)
                                                                     : random.between(-360 * 64, 360 * 64)));
        return all;
    }

    /// Points of which no two in a row are a whole distance apart on a slope. The edges of such a line go exactly
    /// through pixels' centres, where Xvfb's rounding errors decide instead of the protocol's rule.
    Shorts path(int count)
    {
        Shorts all = points(count);
        for (std::size_t i = 2; i < all.size(); i += 2) {
            const int dx = all[i] - all[i - 2];
            const int dy = all[i + 1] - all[i - 1];
            if (dx != 0 && dy != 0 && std::fmod(std::sqrt(dx * dx + dy * dy), 1) == 0)
                return path(count);
        }
        return all;
    }

    void draw_lines(bool thin_and_solid = false)
    {
        const int count = random.between(1, 5);
        const int kind = random.between(0, 2);
        const Shorts line = path(count);
        // Whether Xvfb draws the first pixel of a closed thin path twice depends on the clip and the fill style.
        if (thin_and_solid && (kind == 2 || (kind == 0 && std::equal(line.begin(), line.begin() + 2, line.end() - 2))))
            steps.push_back(STEP(0, change_gc, gc, XCB_GC_FUNCTION, Values{XCB_GX_COPY}));
        steps.push_back(kind == 0   ? STEP(0, poly_line, XCB_COORD_MODE_ORIGIN, canvas, gc, count, line)
                        : kind == 1 ? STEP(0, poly_segment, canvas, gc, count, path(2 * count))
                                    : STEP(0, poly_rectangle, canvas, gc, 1, random.rectangles(1, 50)));
    }

    void look() { steps.push_back(on_window ? look_at(the_root, screen_size) : look_at(canvas, canvas_size)); }
};

Scenario drawing(const std::function<void(DrawingSteps&)>& draw)
{
    return [=](Random& random) {
        Steps steps;
        DrawingSteps drawing{random, steps};
        drawing.prepare();
        for (int i = 0; i < 20; ++i) {
            drawing.change_paint();
            draw(drawing);
            drawing.look();
        }
        return steps;
    };
}

/// One shape, in plain colours on a blank pixmap.
Scenario single(const std::function<void(DrawingSteps&)>& draw)
{
    return [=](Random& random) {
        Steps steps{STEP(0, create_pixmap, 8, canvas, the_root, canvas_size.width, canvas_size.height),
                    STEP(0, create_gc, gc, canvas, 0, Values{}),
                    STEP(0, poly_fill_rectangle, canvas, gc, 1, Shorts{0, 0, 99, 99}),
                    STEP(0, change_gc, gc, XCB_GC_FOREGROUND, Values{2})};
        DrawingSteps drawing{random, steps, false, 8};
        draw(drawing);
        drawing.look();
        return steps;
    };
}

TEST(Drawing, PointsAndRectangles)
{
    Rig{}.expect_same(drawing([](DrawingSteps& d) {
        d.steps.push_back(d.random.one_in(3) ? STEP(0, poly_point, d.random.between(0, 1), canvas, gc, 9, d.points(9))
                                             : STEP(0, poly_fill_rectangle, canvas, gc, 3, d.random.rectangles(3, 60)));
    }));
}

TEST(Drawing, Polygons)
{
    Rig{}.expect_same(drawing([](DrawingSteps& d) {
        const int count = d.random.between(0, 9);
        const int shape = count == 3 ? d.random.between(0, 2) : XCB_POLY_SHAPE_COMPLEX;
        d.steps.push_back(STEP(0, fill_poly, canvas, gc, shape, d.random.one_in(5), count, d.points(count)));
    }));
}

TEST(Drawing, FilledArcs)
{
    Rig{}.expect_same(
        drawing([](DrawingSteps& d) { d.steps.push_back(STEP(0, poly_fill_arc, canvas, gc, 1, d.arc())); }));
}

TEST(Drawing, ThinLines)
{
    Rig{}.expect_same(drawing([](DrawingSteps& d) {
        const bool dashed = d.random.one_in(2);
        d.change_pen(0, 0, dashed);
        d.draw_lines(!dashed);
    }));
}

TEST(Drawing, WideLines)
{
    Rig{}.expect_same(drawing([](DrawingSteps& d) {
        d.change_pen(1, 14, false);
        d.draw_lines();
    }));
}

TEST(Drawing, Text)
{
    Rig{}.expect_same([](Random& random) {
        Steps steps;
        for (std::uint32_t font = first_font; const std::string& name : font_names)
            steps.push_back(STEP(0, open_font, font++, name.size(), name));
        const auto text = drawing([](DrawingSteps& d) {
            const std::uint32_t font = first_font + d.random.between(0, std::size(font_names) - 1);
            auto string = d.random.bytes(12);
            const bool wide = d.random.one_in(3);
            for (std::size_t i = 0; wide && i < string.size(); i += 2)
                string[i] %= 5;
            auto item = string;
            item.insert(item.begin(),
                        {static_cast<std::uint8_t>(wide ? 6 : 12), static_cast<std::uint8_t>(d.random.between(-9, 9))});
            item.resize(16);
            const int x = d.coordinate() - 20;
            const int y = d.coordinate();
            d.steps.push_back(STEP(0, change_gc, gc, XCB_GC_FONT, Values{font}));
            d.steps.push_back(STEP(0, query_text_extents, gc, 6, string));
            d.steps.push_back(wide ? d.random.pick({STEP(0, poly_text_16, canvas, gc, x, y, 16, item),
                                                    STEP(0, image_text_16, 6, canvas, gc, x, y, string)})
                                   : d.random.pick({STEP(0, poly_text_8, canvas, gc, x, y, 16, item),
                                                    STEP(0, image_text_8, 12, canvas, gc, x, y,
                                                         std::string(string.begin(), string.end()))}));
        })(random);
        steps.insert(steps.end(), text.begin(), text.end());
        return steps;
    });
}

TEST(Drawing, Copies)
{
    Rig{}.expect_same(drawing([](DrawingSteps& d) {
        // For a copy of no width, Xvfb reports an exposure of no width where Xebec sends NoExpose.
        const Shorts box{d.random.rectangles(1, 60)[0], d.random.rectangles(1, 60)[1],
                         static_cast<std::int16_t>(d.random.between(1, 60)),
                         static_cast<std::int16_t>(d.random.between(1, 60))};
        const std::uint32_t plane = 1U << d.random.between(0, d.depth - 1);
        d.steps.push_back(STEP(0, copy_area, source, canvas, gc, 3, 1, d.coordinate(), d.coordinate(), box[2], box[3]));
        d.steps.push_back(d.random.pick({
            STEP(0, copy_area, source, canvas, gc, box[0], box[1], d.coordinate(), d.coordinate(), box[2], box[3]),
            STEP(0, copy_area, canvas, canvas, gc, box[0], box[1], d.coordinate(), d.coordinate(), box[2], box[3]),
            STEP(0, copy_area, canvas, canvas, gc, box[0], box[1], box[0] + d.random.between(-3, 3),
                 box[1] + d.random.between(-3, 3), box[2], box[3]),
            STEP(0, copy_plane, source, canvas, gc, box[0], box[1], d.coordinate(), d.coordinate(), box[2], box[3],
                 plane),
            STEP(0, copy_plane, clip_mask, canvas, gc, box[0], box[1], d.coordinate(), d.coordinate(), box[2], box[3],
                 1),
        }));
    }));
}

TEST(Drawing, Images)
{
    Rig{}.expect_same(drawing([](DrawingSteps& d) {
        const int format = d.random.between(0, 2);
        const int width = d.random.between(0, 45);
        const int height = d.random.between(0, 20);
        const int depth = format == XCB_IMAGE_FORMAT_XY_BITMAP ? 1 : d.depth;
        const int left_pad = format == XCB_IMAGE_FORMAT_Z_PIXMAP ? 0 : d.random.between(0, 31);
        const std::size_t size = format == XCB_IMAGE_FORMAT_Z_PIXMAP
                                     ? DrawingSteps::image_size(width, height, depth)
                                     : DrawingSteps::image_size(width + left_pad, height, 1) * depth;
        d.steps.push_back(STEP(0, put_image, format, canvas, gc, width, height, d.coordinate(), d.coordinate(),
                               left_pad, depth, size, d.random.bytes(size)));
        // The width leaves no padding, which Xvfb does not clear.
        d.steps.push_back(STEP(0, get_image, d.random.between(1, 2), canvas, d.random.between(-2, 34),
                               d.random.between(-2, 60), 32, 5, d.random.bits() & (~0U >> (32 - d.depth))));
        // The bits beyond the depth come back as they were stored.
        d.steps.push_back(STEP(0, get_image, XCB_IMAGE_FORMAT_Z_PIXMAP, canvas, 0, 0, 32, 40,
                               d.random.one_in(2) ? ~0U : d.random.bits()));
    }));
}

// The protocol leaves these partly to the server. The floors are what is reached, so that it is not lost unnoticed.

TEST(DrawingShare, ThinArcs)
{
    const auto draw = [](DrawingSteps& d) { d.steps.push_back(STEP(0, poly_arc, canvas, gc, 1, d.arc())); };
    EXPECT_GE(Rig{}.share_of_same(single(draw), 300), 0.98);
}

TEST(DrawingShare, WideArcs)
{
    const auto draw = [](DrawingSteps& d) {
        d.change_pen(1, 10, false);
        d.steps.push_back(STEP(0, poly_arc, canvas, gc, 1, d.arc()));
    };
    EXPECT_GE(Rig{}.share_of_same(single(draw), 300), 0.85);
}

TEST(DrawingShare, DashedArcs)
{
    const auto draw = [](DrawingSteps& d) {
        d.change_pen(0, 6, true);
        d.steps.push_back(STEP(0, poly_arc, canvas, gc, 1, d.arc()));
    };
    EXPECT_GE(Rig{}.share_of_same(single(draw), 300), 0.72);
}

TEST(DrawingShare, WideDashes)
{
    const auto draw = [](DrawingSteps& d) {
        d.change_pen(1, 10, true);
        d.draw_lines();
    };
    EXPECT_GE(Rig{}.share_of_same(single(draw), 300), 0.93);
}

} // namespace
} // namespace test
