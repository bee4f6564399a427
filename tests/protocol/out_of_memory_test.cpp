#include "tests/protocol/limits_support.hpp"
#include "tests/support/pict_formats.hpp"
#include "tests/support/raw_client.hpp"

#include <numeric>

#include <gmock/gmock.h>
#include <xcb/composite.h>
#include <xcb/randr.h>
#include <xcb/xfixes.h>

namespace test::limits {
namespace {

/// The whole server has 128 MiB, far less than one client's limit, so it is allocation itself that fails.
class OutOfMemory : public testing::Test {
protected:
    static constexpr std::uint32_t red = 0xff0000;
    static constexpr std::uint32_t blue = 0xff;
    /// A square of this side takes twice what the server has.
    static constexpr int vast = 8192;

    void SetUp() override
    {
        if (is_sanitized())
            GTEST_SKIP() << "AddressSanitizer's shadow memory alone is past any cap";
        client.fill(bystander, {0, 0, 9, 9}, red);
        client.sync();
    }

    void TearDown() override
    {
        if (IsSkipped())
            return;
        EXPECT_THAT(client.event_codes(), testing::Not(testing::Contains(0)));
        const Client newcomer{server};
        for (const Client* each : {&client, &other, &newcomer})
            EXPECT_EQ(each->pixel(each->show_window({600, 0, 609, 9}, blue), {1, 1}), blue);
        EXPECT_EQ(other.pixel(bystander, {1, 1}), red);
        EXPECT_THAT(server.log(), testing::Not(testing::HasSubstr("the limit of -max")));
    }

    int add_pixmap(xcb_pixmap_t id, int side) const
    {
        return ERROR_OF(client, create_pixmap, 24, id, client.root(), side, side);
    }

    int resize(xcb_window_t window, int side) const
    {
        const std::array size{side, side};
        return ERROR_OF(client, configure_window, window, XCB_CONFIG_WINDOW_WIDTH | XCB_CONFIG_WINDOW_HEIGHT,
                        size.data());
    }

    /// ConfigureWindow cannot fail halfway, so the window gets its size, and does without its pixels.
    void expect_to_outlast_growing(xcb_window_t window) const
    {
        EXPECT_EQ(resize(window, vast), 0);
        EXPECT_EQ(REPLY(client, get_geometry, window)->width, vast);
        client.fill(window, {0, 0, vast, vast}, red);
        EXPECT_EQ(resize(window, 50), 0);
        EXPECT_EQ(client.pixel(client.root(), {149, 149}), blue);
        client.fill(window, {0, 0, 50, 50}, red);
        EXPECT_EQ(client.pixel(client.root(), {149, 149}), red);
        EXPECT_EQ(client.pixel(client.root(), {150, 150}), 0);
    }

    void expect_the_first_screen() const
    {
        EXPECT_THAT(client.events(), testing::IsEmpty());
        EXPECT_EQ(REPLY(client, get_geometry, client.root())->width, 640);
        const auto resources = REPLY(client, randr_get_screen_resources, client.root());
        EXPECT_EQ(REPLY(client, randr_get_crtc_info, *xcb_randr_get_screen_resources_crtcs(resources.get()), 0)->width,
                  640);
    }

    const Server server{{"-ld", is_sanitized() ? "-1" : "131072"}};
    const Client client{server};
    const Client other{server};
    const xcb_window_t bystander = other.show_window({0, 0, 9, 9});
};

TEST_F(OutOfMemory, APixmapIsNotMade)
{
    const xcb_pixmap_t id = client.new_id();
    EXPECT_EQ(add_pixmap(id, vast), XCB_ALLOC);
    EXPECT_FALSE(client.exists(id));
    EXPECT_EQ(add_pixmap(id, 9), 0);
}

TEST_F(OutOfMemory, EarlierPixmapsStayAndFreeingOneMakesRoom)
{
    std::vector<xcb_pixmap_t> ids;
    ASSERT_GT(successes([&](int) { return add_pixmap(ids.emplace_back(client.new_id()), 2048); }), 2);
    client.fill(ids[0], {2000, 2000, 2048, 2048}, blue);
    EXPECT_EQ(add_pixmap(ids.back(), 2048), XCB_ALLOC);
    EXPECT_EQ(client.pixel(ids[0], {2047, 2047}), blue);
    xcb_free_pixmap(client, ids[1]);
    xcb_free_pixmap(client, ids[2]);
    EXPECT_EQ(add_pixmap(ids.back(), 2048), 0);
}

TEST_F(OutOfMemory, APropertyKeepsItsValueAndNoOneHearsOfAChange)
{
    constexpr int chunk = 1 << 20;
    const xcb_window_t window = client.create_window({0, 0, 1, 1}, 0, XCB_EVENT_MASK_PROPERTY_CHANGE);
    const int count = successes([&](int i) {
        return ERROR_OF(client, change_property, XCB_PROP_MODE_APPEND, window, XCB_ATOM_NOTICE, XCB_ATOM_STRING, 8,
                        chunk, std::string(chunk, static_cast<char>(i)).data());
    });
    ASSERT_GT(count, 8);
    EXPECT_EQ(client.events().size(), count);
    const auto end =
        REPLY(client, get_property, false, window, XCB_ATOM_NOTICE, XCB_ATOM_ANY, count * chunk / 4 - 1, 9);
    EXPECT_EQ(std::string(static_cast<const char*>(xcb_get_property_value(end.get())), end->value_len),
              std::string(4, static_cast<char>(count - 1)));
}

TEST_F(OutOfMemory, GlyphsAreAddedAllOrNone)
{
    // The server keeps its buffer for requests of this size, so it is the glyphs that find no room.
    constexpr int count = 4;
    const std::vector<xcb_render_glyphinfo_t> metrics(count, {512, 512});
    const std::vector<std::uint8_t> pixels(count * 512 * 512);
    const xcb_pixmap_t ballast = client.new_id();
    ASSERT_EQ(add_pixmap(ballast, 2048), 0);
    const xcb_render_glyphset_t set = client.new_id();
    xcb_render_create_glyph_set(client, set, a8.id_for(client));
    const auto add = [&](std::uint32_t first) {
        std::array<std::uint32_t, count> names{};
        std::iota(names.begin(), names.end(), first);
        return ERROR_OF(client, render_add_glyphs, set, count, names.data(), metrics.data(), pixels.size(),
                        pixels.data());
    };
    const std::uint32_t refused = count * successes([&](int i) { return add(count * i); });
    ASSERT_GT(refused, 0);
    xcb_free_pixmap(client, ballast);
    const std::uint32_t last = refused - 1;
    EXPECT_EQ(ERROR_OF(client, render_free_glyphs, set, 1, &refused),
              xcb_get_extension_data(client, &xcb_render_id)->first_error + XCB_RENDER_GLYPH);
    EXPECT_EQ(ERROR_OF(client, render_free_glyphs, set, 1, &last), 0);
}

TEST_F(OutOfMemory, ARegionKeepsItsRectangles)
{
    REPLY(client, xfixes_query_version, 6, 0);
    // Their crossings take 32 MB, and are within -maxregion.
    constexpr int count = 1400;
    const auto stripes = crossing_stripes(count);
    const auto [across, down] = std::array{client.new_id(), client.new_id()};
    xcb_xfixes_create_region(client, across, count, stripes.data());
    xcb_xfixes_create_region(client, down, count, &stripes[count]);
    xcb_xfixes_region_t target = XCB_NONE;
    successes([&](int) {
        target = client.new_id();
        xcb_xfixes_create_region(client, target, 3, stripes.data());
        return ERROR_OF(client, xfixes_intersect_region, across, down, target);
    });
    EXPECT_EQ(xcb_xfixes_fetch_region_rectangles_length(REPLY(client, xfixes_fetch_region, target).get()), 3);
}

TEST_F(OutOfMemory, ClientsComeAndGoWhenSmallThingsHaveFilledIt)
{
    const Client hog{server};
    const xcb_window_t window = hog.create_window({0, 0, 1, 1});
    successes([&](int) {
        for (int i = 0; i < 1000; ++i)
            xcb_create_gc(hog, hog.new_id(), window, 0, nullptr);
        return ERROR_OF(hog, create_gc, hog.new_id(), window, 0, nullptr);
    });
    EXPECT_TRUE(Client{server}.sync());
    EXPECT_EQ(ERROR_OF(other, kill_client, window), 0);
}

TEST_F(OutOfMemory, ARedirectedWindowOutlastsGrowing)
{
    const xcb_window_t window = client.show_window({100, 100, 120, 120}, blue);
    ASSERT_EQ(ERROR_OF(client, composite_redirect_window, window, XCB_COMPOSITE_REDIRECT_AUTOMATIC), 0);
    expect_to_outlast_growing(window);
}

TEST_F(OutOfMemory, AWindowWithBackingStoreOutlastsGrowing)
{
    const xcb_window_t window = client.show_window({100, 100, 120, 120}, blue);
    const std::uint32_t always = XCB_BACKING_STORE_ALWAYS;
    ASSERT_EQ(ERROR_OF(client, change_window_attributes, window, XCB_CW_BACKING_STORE, &always), 0);
    expect_to_outlast_growing(window);
}

TEST_F(OutOfMemory, ABackBufferIsNotMadeAndGoesIfItsWindowGrows)
{
    RawClient buffering{server.number()};
    buffering.set_up();
    const xcb_window_t window = client.show_window(render::Box::at({100, 100}, {vast, vast}), blue);
    const xcb_drawable_t back = buffering.new_id();
    const auto allocate = [&] {
        buffering.send(buffering.opcode_of("DOUBLE-BUFFER"), 1, {u32(window), u32(back), u32(0)});
        const auto answers = buffering.sync();
        return answers.empty() ? 0 : answers[0].error_code();
    };
    EXPECT_EQ(allocate(), XCB_ALLOC);
    EXPECT_FALSE(client.exists(back));
    EXPECT_EQ(client.pixel(window, {1, 1}), blue);

    resize(window, 20);
    EXPECT_EQ(allocate(), 0);
    expect_to_outlast_growing(window);
    EXPECT_FALSE(client.exists(back));
}

TEST_F(OutOfMemory, TheScreenKeepsItsSize)
{
    client.select(client.root(), XCB_EVENT_MASK_STRUCTURE_NOTIFY);
    EXPECT_EQ(ERROR_OF(client, randr_set_screen_size, client.root(), vast, vast, 100, 100), XCB_ALLOC);
    expect_the_first_screen();
}

TEST_F(OutOfMemory, TheScreenKeepsItsModeWhenAskedTheOldWay)
{
    const auto resources = REPLY(client, randr_get_screen_resources, client.root());
    const xcb_randr_mode_t mode =
        REPLY(client, randr_create_mode, client.root(), {.width = vast, .height = vast, .name_len = 4}, 4, "vast")
            ->mode;
    xcb_randr_add_output_mode(client, *xcb_randr_get_screen_resources_outputs(resources.get()), mode);
    const auto before = REPLY(client, randr_get_screen_info, client.root());
    client.select(client.root(), XCB_EVENT_MASK_STRUCTURE_NOTIFY);
    EXPECT_EQ(REPLY_ERROR_OF(client, randr_set_screen_config, client.root(), XCB_CURRENT_TIME, before->config_timestamp,
                             before->nSizes - 1, XCB_RANDR_ROTATION_ROTATE_0, 0),
              XCB_ALLOC);
    expect_the_first_screen();
    EXPECT_EQ(REPLY(client, randr_get_screen_info, client.root())->timestamp, before->timestamp);
}

TEST_F(OutOfMemory, AnImageIsNotSentAndTheStreamStaysInStep)
{
    // There is room for it once, but not twice.
    constexpr int side = 4200;
    const xcb_pixmap_t pixmap = client.new_id();
    ASSERT_EQ(add_pixmap(pixmap, side), 0);
    client.fill(pixmap, {0, 0, 9, 9}, blue);
    EXPECT_EQ(REPLY_ERROR_OF(client, get_image, XCB_IMAGE_FORMAT_Z_PIXMAP, pixmap, 0, 0, side, side, ~0U), XCB_ALLOC);
    EXPECT_EQ(client.pixel(pixmap, {1, 1}), blue);
}

} // namespace
} // namespace test::limits
