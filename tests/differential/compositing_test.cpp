#include "tests/differential/rig.hpp"
#include "tests/differential/tree_steps.hpp"

#include <gtest/gtest.h>
#include <xcb/composite.h>
#include <xcb/damage.h>
#include <xcb/xfixes.h>

namespace test::compositing {
namespace {

/// Client 1 plays the compositor. These are its resources.
constexpr std::uint32_t scratch_region = id_of(1, 0);
constexpr std::uint32_t other_region = id_of(1, 1);
constexpr std::uint32_t scratch_pixmap = id_of(1, 2);
constexpr std::uint32_t context = id_of(1, 3);
constexpr std::uint32_t new_region = id_of(1, 4);
constexpr int first_free_index = 16;

Steps negotiation()
{
    Steps steps;
    for (int client = 0; client < client_count; ++client) {
        steps.push_back(STEP(client, xfixes_query_version, 6, 0));
        steps.push_back(STEP(client, damage_query_version, 1, 1));
        steps.push_back(STEP(client, composite_query_version, 0, 4));
    }
    steps.push_back(STEP(1, xfixes_create_region, scratch_region, 0, Shorts{}));
    steps.push_back(STEP(1, xfixes_create_region, other_region, 0, Shorts{}));
    steps.push_back(STEP(1, create_gc, context, the_root, XCB_GC_GRAPHICS_EXPOSURES, Values{0}));
    return steps;
}

/// Xvfb treats a rectangle of no size as if it were something.
Shorts solid_rectangle(Random& random, int reach)
{
    Shorts rectangle = random.rectangles(1, reach);
    ++rectangle[2];
    ++rectangle[3];
    return rectangle;
}

Step fetch(std::uint32_t region)
{
    return tidied(STEP(1, xfixes_fetch_region, region), [](auto& reply) {
        if (reply.size() == 32)
            std::fill_n(&reply[8], 8, 0);
    });
}

void fetch_new_region(Steps& steps)
{
    steps.push_back(fetch(new_region));
    steps.push_back(STEP(1, xfixes_destroy_region, new_region));
}

Step look_at_all_of(std::uint32_t pixmap)
{
    return {"look at all of " + show(pixmap), 1, [=](Side& side) {
                if (const auto geometry = REPLY(side.client(1), get_geometry, pixmap))
                    side.observe_pixels(pixmap, {geometry->width, geometry->height});
            }};
}

xcb_void_cookie_t xcb_invert_within(xcb_connection_t* connection, std::uint32_t source, const xcb_rectangle_t* bounds,
                                    std::uint32_t target)
{
    return xcb_xfixes_invert_region(connection, source, *bounds, target);
}

TEST(Regions, Arithmetic)
{
    Rig{}.expect_same([](Random& random) {
        Steps steps = negotiation();
        const auto region = [&] { return id_of(1, first_free_index + random.between(0, random.one_in(20) ? 4 : 3)); };
        const auto margin = [&] { return random.between(0, 6); };
        // Xvfb makes the extents of an empty region a rectangle of no size, so only this one's are taken.
        steps.push_back(STEP(1, xfixes_set_region, other_region, 5, random.rectangles(5, 60)));
        for (int index = 0; index < 4; ++index)
            steps.push_back(
                STEP(1, xfixes_create_region, id_of(1, first_free_index + index), 5, random.rectangles(5, 60)));
        for (int i = 0; i < 40; ++i) {
            const std::uint32_t target = region();
            const int count = random.between(0, 6);
            steps.push_back(random.pick({
                STEP(1, xfixes_set_region, target, count, random.rectangles(count, 60)),
                STEP(1, xfixes_copy_region, region(), target),
                STEP(1, xfixes_union_region, region(), region(), target),
                STEP(1, xfixes_intersect_region, region(), region(), target),
                STEP(1, xfixes_subtract_region, region(), region(), target),
                STEP(1, invert_within, region(), solid_rectangle(random, 80), target),
                STEP(1, xfixes_translate_region, target, random.between(-30, 30), random.between(-30, 30)),
                STEP(1, xfixes_region_extents, other_region, target),
                STEP(1, xfixes_expand_region, region(), target, margin(), margin(), margin(), margin()),
            }));
            steps.push_back(fetch(target));
        }
        return steps;
    });
}

TEST(Regions, AsShapesAndClips)
{
    Rig{}.expect_same(
        [](Random& random) {
            Steps steps = negotiation();
            TreeSteps tree{random, steps, {.events = XCB_EVENT_MASK_EXPOSURE, .contents = true, .shapes = true}};
            constexpr std::uint32_t bitmap_context = id_of(1, first_free_index);
            steps.push_back(STEP(1, create_pixmap, 1, scratch_pixmap, the_root, 20, 6));
            steps.push_back(STEP(1, create_gc, bitmap_context, scratch_pixmap, 0, Values{}));
            steps.push_back(STEP(1, put_image, XCB_IMAGE_FORMAT_Z_PIXMAP, scratch_pixmap, bitmap_context, 20, 6, 0, 0,
                                 0, 1, 24, random.bytes(24)));
            steps.push_back(STEP(1, xfixes_create_region_from_bitmap, new_region, scratch_pixmap));
            fetch_new_region(steps);
            const auto region = [&] { return random.one_in(4) ? XCB_NONE : scratch_region; };
            const auto offset = [&] { return random.between(-9, 9); };
            for (int i = 0; i < 12; ++i) {
                steps.push_back(STEP(1, xfixes_set_region, scratch_region, 3, random.rectangles(3, 50)));
                steps.push_back(STEP(1, xfixes_set_window_shape_region, tree.window(), random.pick({0, 2}), offset(),
                                     offset(), region()));
                steps.push_back(
                    STEP(1, xfixes_create_region_from_window, new_region, tree.window(), XCB_SHAPE_SK_CLIP));
                fetch_new_region(steps);
                steps.push_back(STEP(1, composite_create_region_from_border_clip, new_region, tree.window()));
                fetch_new_region(steps);
                steps.push_back(STEP(1, xfixes_set_gc_clip_region, context, region(), offset(), offset()));
                steps.push_back(STEP(1, xfixes_create_region_from_gc, new_region, context));
                fetch_new_region(steps);
                steps.push_back(STEP(1, change_gc, context, XCB_GC_FOREGROUND, Values{random.bits()}));
                steps.push_back(STEP(1, poly_fill_rectangle, the_root, context, 2, random.rectangles(2, 90)));
                steps.push_back(look_at(the_root, screen_size));
            }
            return steps;
        },
        20);
}

TEST(Fixes, SelectionNotify)
{
    Rig{}.expect_same(
        [](Random& random) {
            Steps steps = negotiation();
            const auto name = [&] { return static_cast<std::uint32_t>(random.between(1, 2)); };
            const std::uint32_t window = id_of(0, 0);
            for (int i = 0; i < 40; ++i)
                steps.push_back(random.pick({
                    STEP(0, create_window, 0, window, the_root, 0, 0, 9, 9, 0, 0, 0, 0, Values{}),
                    STEP(0, destroy_window, window),
                    STEP(random.between(1, 2), xfixes_select_selection_input, the_root, XCB_ATOM_PRIMARY,
                         random.between(0, 8)),
                    STEP(0, set_selection_owner, random.pick({window, window, 0U}), name(), XCB_CURRENT_TIME),
                }));
            return steps;
        },
        20);
}

/// Events of different monitors may come in any order, so each client has one.
TEST(Damage, Events)
{
    // Xvfb can report an empty area when an unmapped window is drawn on.
    const auto is_empty = [](const Event& event) {
        return event.code() >= 64 && event.as<xcb_damage_notify_event_t>().area.width == 0;
    };
    Rig{{}, is_empty}.expect_same([](Random& random) {
        Steps steps = negotiation();
        TreeSteps tree{random, steps, {.contents = true}};
        steps.push_back(STEP(1, create_pixmap, 24, scratch_pixmap, the_root, 50, 50));
        const auto drawable = [&] { return random.one_in(5) ? scratch_pixmap : tree.window_or_root(); };
        const int level = random.between(0, 3);
        const std::uint32_t monitor = id_of(1, first_free_index);
        steps.push_back(STEP(1, damage_create, monitor, drawable(), level));
        steps.push_back(STEP(2, damage_create, id_of(2, 0), the_root, random.between(0, 3)));
        for (int i = 0; i < 40; ++i) {
            const Shorts box = solid_rectangle(random, 49);
            steps.push_back(STEP(1, change_gc, context, XCB_GC_SUBWINDOW_MODE, Values{random.bits() & 1}));
            steps.push_back(STEP(1, xfixes_set_region, other_region, 2, random.rectangles(2, 60)));
            steps.push_back(random.pick({
                STEP(1, poly_fill_rectangle, drawable(), context, 1, box),
                STEP(1, poly_fill_rectangle, drawable(), context, 1, box),
                STEP(1, copy_area, scratch_pixmap, drawable(), context, 0, 0, box[0], box[1], box[2], box[3]),
                STEP(1, damage_add, drawable(), other_region),
            }));
            if (random.one_in(3)) {
                steps.push_back(STEP(1, damage_subtract, monitor, random.pick({other_region, 0U}), scratch_region));
                steps.push_back(fetch(scratch_region));
            }
        }
        steps.push_back(STEP(1, free_pixmap, scratch_pixmap));
        steps.push_back(STEP(1, damage_destroy, monitor));
        return steps;
    });
}

/// What a compositor lives by: each change to a redirected window, once it has repaired the last, sends it an event.
TEST(Damage, WakesACompositor)
{
    Rig{}.expect_same([](Random& random) {
        Steps steps = negotiation();
        // Xebec paints a border again after a resize, which is damage too.
        TreeSteps tree{random, steps, {.contents = true, .borders = false}};
        const std::uint32_t monitor = id_of(1, first_free_index);
        const std::uint32_t top_level = id_of(0, first_free_index);
        steps.push_back(STEP(1, composite_redirect_window, top_level, XCB_COMPOSITE_REDIRECT_MANUAL));
        steps.push_back(STEP(1, damage_create, monitor, top_level, XCB_DAMAGE_REPORT_LEVEL_NON_EMPTY));
        for (int i = 0; i < 30; ++i) {
            steps.push_back(STEP(1, damage_subtract, monitor, XCB_NONE, XCB_NONE));
            tree.change();
        }
        return steps;
    });
}

/// Xvfb reports more than it paints, so this does what a VNC server does: it copies only the damage to a mirror.
TEST(Damage, KeepsAMirrorTrue)
{
    Rig{{}, [](const Event& event) { return event.code() >= 64; }}.expect_same(
        [](Random& random) {
            Steps steps = negotiation();
            TreeSteps tree{random, steps, {.contents = true, .shapes = true}};
            const std::uint32_t monitor = id_of(1, first_free_index);
            steps.push_back(
                STEP(1, create_pixmap, 24, scratch_pixmap, the_root, screen_size.width, screen_size.height));
            steps.push_back(
                STEP(1, change_gc, context, XCB_GC_SUBWINDOW_MODE, Values{XCB_SUBWINDOW_MODE_INCLUDE_INFERIORS}));
            steps.push_back(STEP(1, damage_create, monitor, the_root, random.between(1, 3)));
            for (int i = 0; i < 25; ++i) {
                tree.scribble();
                tree.change();
                steps.push_back(STEP(1, damage_subtract, monitor, XCB_NONE, scratch_region));
                steps.push_back(STEP(1, xfixes_set_gc_clip_region, context, scratch_region, 0, 0));
                steps.push_back(STEP(1, copy_area, the_root, scratch_pixmap, context, 0, 0, 0, 0, screen_size.width,
                                     screen_size.height));
                steps.push_back(look_at(scratch_pixmap, screen_size));
            }
            return steps;
        },
        20);
}

Step change_of_redirection(Random& random, TreeSteps& tree, int client)
{
    const int mode = random.between(0, 1);
    return random.pick({
        STEP(client, composite_redirect_window, tree.window_or_root(), mode),
        STEP(client, composite_redirect_subwindows, tree.window_or_root(), mode),
        STEP(client, composite_unredirect_window, tree.window(), mode),
        STEP(client, composite_unredirect_subwindows, tree.window_or_root(), mode),
    });
}

TEST(Redirection, ComesAndGoes)
{
    Rig{}.expect_same([](Random& random) {
        Steps steps = negotiation();
        TreeSteps tree{random, steps, {.contents = true}};
        for (int i = 0; i < 30; ++i) {
            steps.push_back(change_of_redirection(random, tree, random.between(1, 2)));
            steps.push_back(STEP(1, composite_name_window_pixmap, tree.window(), scratch_pixmap));
            steps.push_back(STEP(1, get_geometry, scratch_pixmap));
            steps.push_back(STEP(1, free_pixmap, scratch_pixmap));
        }
        return steps;
    });
}

/// Half of the trees have depth 32 and backing store; the others have ParentRelative backgrounds, exposures and
/// visibility.
Scenario under_a_compositor(int mode)
{
    return [=](Random& random) {
        Steps steps = negotiation();
        steps.push_back(STEP(1, composite_redirect_subwindows, the_root, mode));
        const bool has_own_buffers = random.one_in(2);
        const std::uint32_t events = XCB_EVENT_MASK_STRUCTURE_NOTIFY |
                                     (has_own_buffers ? 0 : XCB_EVENT_MASK_EXPOSURE | XCB_EVENT_MASK_VISIBILITY_CHANGE);
        TreeSteps tree{random, steps, {.events = events, .contents = true, .own_buffers = has_own_buffers}};
        for (int i = 0; i < 30; ++i) {
            tree.scribble();
            tree.change();
            steps.push_back(look_at(the_root, screen_size));
            steps.push_back(STEP(1, composite_name_window_pixmap, tree.window(), scratch_pixmap));
            steps.push_back(look_at_all_of(scratch_pixmap));
            steps.push_back(STEP(1, free_pixmap, scratch_pixmap));
        }
        return steps;
    };
}

TEST(Redirection, ACompositorLeavesNoTrace)
{
    Rig{}.expect_same([](Random& random) {
        Steps steps = negotiation();
        TreeSteps tree{random, steps, {.contents = true, .own_buffers = true}};
        steps.push_back(STEP(1, composite_redirect_subwindows, the_root, XCB_COMPOSITE_REDIRECT_MANUAL));
        steps.push_back(STEP(1, change_gc, context, XCB_GC_FOREGROUND, Values{random.bits()}));
        steps.push_back(STEP(1, poly_fill_rectangle, the_root, context, 3, random.rectangles(3, 120)));
        steps.push_back(look_at(the_root, screen_size));
        steps.push_back(STEP(1, composite_unredirect_subwindows, the_root, XCB_COMPOSITE_REDIRECT_MANUAL));
        steps.push_back(look_at(the_root, screen_size));
        return steps;
    });
}

TEST(Redirection, Manual)
{
    Rig{}.expect_same(under_a_compositor(XCB_COMPOSITE_REDIRECT_MANUAL));
}

TEST(Redirection, Automatic)
{
    Rig{}.expect_same(under_a_compositor(XCB_COMPOSITE_REDIRECT_AUTOMATIC));
}

} // namespace
} // namespace test::compositing
