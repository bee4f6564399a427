#include "tests/support/pict_formats.hpp"
#include "tests/support/raw_client.hpp"
#include "tests/support/wait.hpp"

#include <climits>
#include <random>
#include <span>

#include <gmock/gmock.h>

namespace test {
namespace {

using testing::Each;
using testing::ElementsAre;

constexpr int op_src = XCB_RENDER_PICT_OP_SRC;
constexpr int op_over = XCB_RENDER_PICT_OP_OVER;
constexpr xcb_render_color_t red{0xffff, 0, 0, 0xffff};
constexpr std::uint32_t red_pixel = 0xffff0000;

class Render : public testing::Test {
protected:
    struct Canvas {
        xcb_drawable_t drawable;
        xcb_render_picture_t picture;
    };

    explicit Render(const Words& flags = {}) : server{flags} {}
    void TearDown() override { EXPECT_THAT(client.event_codes(), ElementsAre()) << "an unchecked request failed"; }

    int error(int number) const { return xcb_get_extension_data(client, &xcb_render_id)->first_error + number; }

    Canvas canvas_on(xcb_drawable_t drawable, xcb_render_pictformat_t format) const
    {
        const auto picture = client.new_id();
        xcb_render_create_picture(client, picture, drawable, format, 0, nullptr);
        return {drawable, picture};
    }

    Canvas canvas(render::Size size, const PictFormat& format = argb32) const
    {
        const auto pixmap = client.new_id();
        xcb_create_pixmap(client, format.depth, pixmap, client.root(), size.width, size.height);
        return canvas_on(pixmap, format.id_for(client));
    }

    xcb_render_picture_t solid(xcb_render_color_t color) const
    {
        const auto picture = client.new_id();
        xcb_render_create_solid_fill(client, picture, color);
        return picture;
    }

    void fill(const Canvas& target, xcb_render_color_t color, xcb_rectangle_t area = {0, 0, 0xffff, 0xffff}) const
    {
        xcb_render_fill_rectangles(client, op_src, target.picture, color, 1, &area);
    }

    void copy(xcb_render_picture_t source, const Canvas& target, render::Point to = {}) const
    {
        xcb_render_composite(client, op_src, source, XCB_NONE, target.picture, 0, 0, 0, 0, to.x, to.y, 0xffff, 0xffff);
    }

    int change(xcb_render_picture_t picture, std::uint32_t attribute, std::uint32_t value) const
    {
        return ERROR_OF(client, render_change_picture, picture, attribute, &value);
    }

    int set_filter(xcb_render_picture_t picture, const std::string& name, const std::vector<int>& values = {}) const
    {
        return ERROR_OF(client, render_set_picture_filter, picture, name.size(), name.data(), values.size(),
                        values.data());
    }

    /// Glyph 1 is one opaque pixel, and moves the origin far to the right.
    xcb_render_glyphset_t glyph_set() const
    {
        const auto id = client.new_id();
        const std::uint32_t name = 1;
        const xcb_render_glyphinfo_t metrics{1, 1, 0, 0, INT16_MAX, 0};
        const std::uint8_t data[4] = {0xff};
        xcb_render_create_glyph_set(client, id, a8.id_for(client));
        xcb_render_add_glyphs(client, id, 1, &name, &metrics, sizeof data, data);
        return id;
    }

    int draw_glyphs(xcb_render_glyphset_t set, const Canvas& target, const std::vector<std::uint8_t>& items) const
    {
        return ERROR_OF(client, render_composite_glyphs_8, op_over, solid(red), target.picture, a8.id_for(client), set,
                        0, 0, items.size(), items.data());
    }

    Server server;
    Client client{server};
};

TEST_F(Render, OffersNoHigherVersionThanAsked)
{
    EXPECT_EQ(REPLY(client, render_query_version, 0, 7)->minor_version, 7);
    EXPECT_EQ(REPLY(client, render_query_version, 1, 0)->minor_version, 11);
}

TEST_F(Render, APictureThatIsRefusedLeavesItsIdFree)
{
    const auto id = client.new_id();
    const std::uint32_t two = 2;
    const auto create = [&](xcb_render_pictformat_t format, std::uint32_t mask) {
        return ERROR_OF(client, render_create_picture, id, client.root(), format, mask, &two);
    };
    EXPECT_EQ(create(client.root(), 0), error(XCB_RENDER_PICT_FORMAT));
    EXPECT_EQ(create(argb32.id_for(client), 0), XCB_MATCH);
    EXPECT_EQ(create(rgb24.id_for(client), XCB_RENDER_CP_COMPONENT_ALPHA), XCB_VALUE);
    EXPECT_EQ(create(rgb24.id_for(client), XCB_RENDER_CP_CLIP_MASK), XCB_PIXMAP);
    EXPECT_EQ(create(rgb24.id_for(client), 0), 0);
    EXPECT_EQ(create(rgb24.id_for(client), 0), XCB_ID_CHOICE);
}

TEST_F(Render, AWindowTakesAnyFormatOfItsDepth)
{
    const xcb_window_t window = client.show_window({0, 0, 1, 1});
    fill(canvas_on(window, PictFormat{24, 0, 0xff, 0}.id_for(client)), red);
    EXPECT_EQ(client.pixel(window, {}), 0x0000ff);
}

TEST_F(Render, RefusesWrongOperatorsAndOperands)
{
    const Canvas target = canvas({1, 1});
    EXPECT_EQ(ERROR_OF(client, render_fill_rectangles, 14, target.picture, red, 0, nullptr), XCB_VALUE);
    EXPECT_EQ(ERROR_OF(client, render_fill_rectangles, op_src, solid(red), red, 0, nullptr), XCB_DRAWABLE);
    EXPECT_EQ(ERROR_OF(client, render_add_traps, target.picture, 0, 0, 0, nullptr), 0);
    EXPECT_EQ(change(target.picture, XCB_RENDER_CP_ALPHA_MAP, solid(red)), XCB_MATCH);
    EXPECT_EQ(change(target.picture, XCB_RENDER_CP_ALPHA_MAP, canvas_on(client.root(), rgb24.id_for(client)).picture),
              XCB_MATCH);
    EXPECT_EQ(change(target.picture, XCB_RENDER_CP_CLIP_MASK, target.drawable), XCB_MATCH);
    EXPECT_EQ(REPLY_ERROR_OF(client, render_query_pict_index_values, a8.id_for(client)), XCB_MATCH);
}

TEST_F(Render, ChecksFiltersAndStops)
{
    const auto picture = canvas({1, 1}).picture;
    EXPECT_EQ(set_filter(picture, "sharpest"), XCB_NAME);
    EXPECT_EQ(set_filter(picture, "nearest", {1}), XCB_MATCH);
    EXPECT_EQ(set_filter(picture, "convolution", {fixed(-1), fixed(-1), 0}), XCB_MATCH);
    EXPECT_EQ(set_filter(picture, "convolution", {fixed(1.5), fixed(1), 0}), XCB_MATCH);
    EXPECT_EQ(set_filter(picture, "convolution", {fixed(1), fixed(1), 0, 0}), 0);
    EXPECT_EQ(set_filter(picture, "convolution", {fixed(32767), fixed(32767)}), XCB_MATCH);
    std::vector<int> huge_kernel(2 + 257 * 257, fixed(257));
    EXPECT_EQ(set_filter(picture, "convolution", huge_kernel), XCB_ALLOC);

    const xcb_render_color_t colors[] = {red, red};
    for (const std::vector<int>& stops : {std::vector<int>{}, {-1}, {fixed(1) + 1}, {2, 1}})
        EXPECT_EQ(ERROR_OF(client, render_create_conical_gradient, client.new_id(), {}, 0, stops.size(), stops.data(),
                           colors),
                  XCB_VALUE);
}

TEST_F(Render, APictureKeepsItsPixmapButGoesWithItsWindow)
{
    const Canvas source = canvas({1, 1});
    fill(source, red);
    xcb_free_pixmap(client, source.drawable);
    const auto parent = client.show_window({0, 0, 9, 9});
    const Canvas window = canvas_on(client.show_window({0, 0, 9, 9}, 0, 0, parent), rgb24.id_for(client));
    copy(source.picture, window);
    EXPECT_EQ(client.pixel(window.drawable, {}), 0xff0000);
    xcb_destroy_window(client, parent);
    EXPECT_EQ(ERROR_OF(client, render_free_picture, window.picture), error(XCB_RENDER_PICTURE));
}

TEST_F(Render, AWindowDoesNotTakeAlongAPictureThatReusesAnId)
{
    const Canvas window = canvas_on(client.show_window({0, 0, 9, 9}), rgb24.id_for(client));
    xcb_render_free_picture(client, window.picture);
    xcb_render_create_solid_fill(client, window.picture, red);
    xcb_destroy_window(client, window.drawable);
    EXPECT_EQ(ERROR_OF(client, render_free_picture, window.picture), 0);
}

TEST_F(Render, AlphaMapsMayFormACycleAndOutliveTheirIds)
{
    const Canvas first = canvas({1, 1});
    const Canvas second = canvas({1, 1});
    fill(first, red);
    fill(second, {0, 0, 0, 0x8080});
    EXPECT_EQ(change(first.picture, XCB_RENDER_CP_ALPHA_MAP, second.picture), 0);
    EXPECT_EQ(change(second.picture, XCB_RENDER_CP_ALPHA_MAP, first.picture), 0);
    xcb_render_free_picture(client, second.picture);
    xcb_free_pixmap(client, second.drawable);
    const Canvas target = canvas({1, 1});
    copy(first.picture, target);
    EXPECT_EQ(client.pixel(target.drawable, {}), 0x80ff0000);
}

TEST_F(Render, AWindowAsASourceIsItsOwnPixelsOnly)
{
    client.show_window({0, 0, 9, 9}, 0x0000ff);
    const Canvas window = canvas_on(client.show_window({-1, 0, 2, 1}, 0xff0000), rgb24.id_for(client));
    const Canvas target = canvas({4, 1});
    copy(window.picture, target);
    EXPECT_THAT(client.pixels(target.drawable, {1, 0, 4, 1}), ElementsAre(red_pixel, red_pixel, 0));
}

TEST_F(Render, TheClipOfASourceDoesNotLimitDrawing)
{
    const Canvas source = canvas({4, 1});
    const Canvas target = canvas({4, 1});
    fill(source, red);
    const xcb_rectangle_t clip{0, 0, 1, 1};
    xcb_render_set_picture_clip_rectangles(client, source.picture, 1, 0, 1, &clip);
    copy(source.picture, target, {1, 0});
    EXPECT_THAT(client.pixels(target.drawable, {0, 0, 4, 1}), ElementsAre(0, red_pixel, red_pixel, red_pixel));
}

TEST_F(Render, ScrollsAPictureOntoItself)
{
    const Canvas target = canvas({1, 4});
    fill(target, red, {0, 0, 1, 1});
    copy(target.picture, target, {0, 1});
    EXPECT_THAT(client.pixels(target.drawable, {0, 0, 1, 4}), ElementsAre(red_pixel, red_pixel, 0, 0));
}

TEST_F(Render, FillsTheWidestPixmapToItsEnd)
{
    const Canvas target = canvas({32767, 1});
    fill(target, red);
    EXPECT_THAT(client.pixels(target.drawable, {0, 0, 32767, 1}), Each(red_pixel));
}

TEST_F(Render, TakesPolygonsWithAnyCoordinates)
{
    const Canvas target = canvas({8, 8});
    const auto source = solid(red);
    const xcb_render_triangle_t huge{{INT_MIN, INT_MIN}, {INT_MAX, INT_MIN}, {0, INT_MAX}};
    xcb_render_triangles(client, op_over, source, target.picture, XCB_NONE, 0, 0, 1, &huge);
    EXPECT_THAT(client.pixels(target.drawable, {0, 0, 8, 8}), Each(red_pixel));

    constexpr std::array extremes{INT_MIN, INT_MIN + 1, -(1 << 30), -1, 0, 1, fixed(4), 1 << 30, INT_MAX};
    std::vector<int> numbers(60000);
    std::ranges::generate(numbers,
                          [&, random = std::mt19937{}]() mutable { return extremes[random() % extremes.size()]; });
    for (const PictFormat& format : {a1, a4, a8}) {
        xcb_render_trapezoids(client, op_over, source, target.picture, format.id_for(client), 0, 0, numbers.size() / 10,
                              reinterpret_cast<const xcb_render_trapezoid_t*>(numbers.data()));
        xcb_render_add_traps(client, canvas({8, 8}, format).picture, INT16_MAX, -1, numbers.size() / 6,
                             reinterpret_cast<const xcb_render_trap_t*>(numbers.data()));
    }
    EXPECT_TRUE(client.sync());
}

TEST_F(Render, ServesOthersDuringALongRequest)
{
    const Canvas source = canvas({2, 2});
    const Canvas target = canvas({4000, 4000});
    fill(source, red);
    EXPECT_EQ(change(source.picture, XCB_RENDER_CP_REPEAT, XCB_RENDER_REPEAT_NORMAL), 0);
    std::vector<xcb_render_fixed_t> kernel{fixed(256), fixed(256), fixed(1)};
    kernel.resize(2 + 256 * 256);
    EXPECT_EQ(set_filter(source.picture, "convolution", kernel), 0);
    copy(source.picture, target); // A million million multiplications.
    xcb_flush(client);

    const Client other{server};
    // A reader waits, until the request has taken too long.
    EXPECT_TRUE(eventually([&] { return other.pixel(target.drawable, {}) == red_pixel; }));
    EXPECT_EQ(other.pixel(target.drawable, {3999, 3999}), 0);
    EXPECT_EQ(client.wait_for_event(0).as<xcb_generic_error_t>().error_code, XCB_ALLOC);
}

TEST_F(Render, ALongRequestDrawsEachPixelOnce)
{
    const Canvas target = canvas({1000, 700});
    const std::vector<xcb_rectangle_t> rectangles(200, {0, 0, 1000, 700});
    xcb_render_fill_rectangles(client, XCB_RENDER_PICT_OP_ADD, target.picture, {0, 0, 0x101, 0}, rectangles.size(),
                               rectangles.data());
    EXPECT_EQ(std::ranges::count(client.pixels(target.drawable, {0, 0, 1000, 700}), 200), 700000);
}

TEST_F(Render, GlyphsLiveAsLongAsAnyNameOfTheirSet)
{
    const Canvas target = canvas({1, 1});
    const auto first = glyph_set();
    const auto second = client.new_id();
    xcb_render_reference_glyph_set(client, second, first);
    xcb_render_free_glyph_set(client, first);
    const std::uint32_t names[] = {1, 2};
    EXPECT_EQ(ERROR_OF(client, render_free_glyphs, second, 1, names + 1), error(XCB_RENDER_GLYPH));

    const std::vector<std::uint8_t> items{1, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0};
    EXPECT_EQ(draw_glyphs(first, target, items), error(XCB_RENDER_GLYPH_SET));
    EXPECT_EQ(draw_glyphs(second, target, items), 0);
    EXPECT_EQ(client.pixel(target.drawable, {}), red_pixel);

    fill(target, {});
    xcb_render_free_glyphs(client, second, 1, names);
    EXPECT_EQ(draw_glyphs(second, target, items), 0);
    EXPECT_EQ(client.pixel(target.drawable, {}), 0);
}

TEST_F(Render, ChecksTheSizesOfGlyphs)
{
    const Canvas target = canvas({1, 1});
    const auto set = glyph_set();
    const std::uint32_t name = 2;
    const xcb_render_glyphinfo_t huge{0xffff, 0xffff};
    EXPECT_EQ(ERROR_OF(client, render_add_glyphs, set, 1, &name, &huge, 0, nullptr), XCB_LENGTH);
    EXPECT_EQ(draw_glyphs(set, target, {5, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1}), XCB_LENGTH);
    EXPECT_EQ(draw_glyphs(set, target, {255, 0, 0, 0, 0, 0, 0, 0}), XCB_LENGTH);

    // The origin goes past 32 bits.
    std::vector<std::uint8_t> items;
    for (int item = 0; item < 600; ++item) {
        items.insert(items.end(), {252, 0, 0, 0, 0, 0, 0, 0});
        items.insert(items.end(), 252, 1);
    }
    EXPECT_EQ(draw_glyphs(set, target, items), 0);
    EXPECT_EQ(client.pixel(target.drawable, {}), red_pixel);
}

TEST_F(Render, MakesCursors)
{
    const Canvas image = canvas({8, 8});
    const xcb_render_animcursorelt_t still{client.new_id(), 0};
    const xcb_render_animcursorelt_t animated{client.new_id(), 0};
    EXPECT_EQ(ERROR_OF(client, render_create_cursor, still.cursor, image.picture, 9, 0), XCB_MATCH);
    EXPECT_EQ(ERROR_OF(client, render_create_cursor, still.cursor, canvas({5000, 1}).picture, 0, 0), XCB_ALLOC);
    EXPECT_EQ(ERROR_OF(client, render_create_cursor, still.cursor, image.picture, 1, 1), 0);
    EXPECT_EQ(ERROR_OF(client, render_create_anim_cursor, animated.cursor, 0, nullptr), XCB_VALUE);
    EXPECT_EQ(ERROR_OF(client, render_create_anim_cursor, animated.cursor, 1, &still), 0);
    EXPECT_EQ(ERROR_OF(client, render_create_anim_cursor, client.new_id(), 1, &animated), XCB_MATCH);
    for (const auto cursor : {still.cursor, animated.cursor}) {
        xcb_change_window_attributes(client, client.root(), XCB_CW_CURSOR, &cursor);
        EXPECT_EQ(ERROR_OF(client, recolor_cursor, cursor, 0, 0, 0, 0, 0, 0), 0);
        EXPECT_EQ(ERROR_OF(client, free_cursor, cursor), 0);
    }
}

TEST_F(Render, ServesTheOtherByteOrder)
{
    const Canvas target = canvas({3, 1});
    const auto source = solid(red);
    const auto empty_set = client.new_id();
    xcb_render_create_glyph_set(client, empty_set, a8.id_for(client));
    const auto format = a8.id_for(client);

    RawClient other{server.number(), std::endian::big};
    ASSERT_EQ(other.set_up(), "");
    const int opcode = other.opcode_of("RENDER");
    const auto set = other.new_id();
    other.send(opcode, XCB_RENDER_CREATE_GLYPH_SET, {u32(set), u32(format)});
    other.send(opcode, XCB_RENDER_ADD_GLYPHS,
               {u32(set), u32(1), u32(0x102), u16(1), u16(1), u16(0), u16(0), u16(1), u16(0), raw("\x80...")});
    const std::string items =
        other.encode({u8(255), raw("......."), u32(set), u8(1), raw("..."), u16(1), u16(0), u16(0x102)});
    other.send(opcode, XCB_RENDER_COMPOSITE_GLYPHS_16,
               {u8(op_over), raw("..."), u32(source), u32(target.picture), u32(0), u32(empty_set), u32(0), raw(items)});
    EXPECT_EQ(other.sync().size(), 0);
    EXPECT_THAT(client.pixels(target.drawable, {0, 0, 3, 1}), ElementsAre(0, 0x80800000, 0));
}

class RenderAtDepth : public Render, public testing::WithParamInterface<int> {
protected:
    RenderAtDepth() : Render{{"-screen", "0", "64x64x" + std::to_string(GetParam())}} {}

    /// Draws on a window of the visual, and reads it back.
    std::uint32_t round_trip(int depth, const xcb_render_pictvisual_t& visual, xcb_render_color_t color) const
    {
        const std::uint32_t values[] = {0, client.new_id()};
        const auto window = client.new_id();
        xcb_create_colormap(client, XCB_COLORMAP_ALLOC_NONE, values[1], client.root(), visual.visual);
        xcb_create_window(client, depth, window, client.root(), 1, 1, 3, 3, 0, XCB_WINDOW_CLASS_INPUT_OUTPUT,
                          visual.visual, XCB_CW_BORDER_PIXEL | XCB_CW_COLORMAP, values);
        xcb_map_window(client, window);
        const Canvas shown = canvas_on(window, visual.format);
        const Canvas result = canvas({1, 1});
        fill(shown, color);
        copy(shown.picture, result);
        return client.pixel(result.drawable, {});
    }
};

INSTANTIATE_TEST_SUITE_P(All, RenderAtDepth, testing::Values(8, 15, 16, 24, 30));

TEST_P(RenderAtDepth, EveryVisualHasAFormatThatKeepsItsColors)
{
    const auto reply = REPLY(client, render_query_pict_formats);
    const auto* screen = xcb_render_query_pict_formats_screens_iterator(reply.get()).data;
    std::vector<std::uint32_t> reds;
    for (auto depth = xcb_render_pictscreen_depths_iterator(screen); depth.rem; xcb_render_pictdepth_next(&depth)) {
        for (const auto& visual : std::span{xcb_render_pictdepth_visuals(depth.data), depth.data->num_visuals}) {
            EXPECT_EQ(round_trip(depth.data->depth, visual, {0xffff, 0xffff, 0xffff, 0xffff}), 0xffffffff);
            reds.push_back(round_trip(depth.data->depth, visual, red));
        }
    }
    // GrayScale and StaticGray show red as 30% of white.
    if (GetParam() == 8)
        EXPECT_THAT(reds, ElementsAre(red_pixel, 0xff4b4b4b, red_pixel, red_pixel, red_pixel, 0xff4c4c4c));
    else
        EXPECT_THAT(reds, testing::AllOf(testing::Each(red_pixel), testing::SizeIs(testing::Ge(3))));
}

} // namespace
} // namespace test
