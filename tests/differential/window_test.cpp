#include "tests/differential/rig.hpp"
#include "tests/differential/tree_steps.hpp"

#include <gtest/gtest.h>
#include <xcb/shape.h>

namespace test {
namespace {

constexpr std::uint32_t structure_events = XCB_EVENT_MASK_STRUCTURE_NOTIFY | XCB_EVENT_MASK_SUBSTRUCTURE_NOTIFY;
constexpr std::uint32_t tree_events = structure_events | XCB_EVENT_MASK_EXPOSURE | XCB_EVENT_MASK_VISIBILITY_CHANGE;

Scenario changing_tree(TreeSteps::Features features)
{
    features.contents = true;
    return [=](Random& random) {
        Steps steps{STEP(0, change_window_attributes, the_root, XCB_CW_EVENT_MASK, Values{features.events})};
        TreeSteps tree{random, steps, features};
        for (int i = 0; i < 40; ++i) {
            tree.scribble();
            tree.change();
            steps.push_back(look_at(the_root, screen_size));
        }
        return steps;
    };
}

TEST(Windows, Tree)
{
    Rig{}.expect_same(changing_tree({.events = tree_events, .unmap_gravity = true}));
}

TEST(Windows, ShapedTree)
{
    Rig{}.expect_same(changing_tree({.events = tree_events, .shapes = true}));
}

TEST(Windows, BackingStoreAndDepth32)
{
    Rig{}.expect_same(changing_tree({.events = structure_events, .own_buffers = true}));
}

TEST(Windows, StackModes)
{
    Rig{}.expect_same([](Random& random) {
        Steps steps;
        const auto number = [&](int least, int most) {
            return static_cast<std::uint32_t>(random.between(least, most));
        };
        const auto window = [&] { return id_of(0, random.between(0, 5)); };
        for (int index = 0; index < 6; ++index)
            steps.push_back(STEP(0, create_window, 0, id_of(0, index), the_root, number(0, 60), number(0, 60),
                                 number(1, 50), number(1, 50), number(0, 4), 0, 0,
                                 XCB_CW_BACK_PIXEL | XCB_CW_EVENT_MASK, Values{random.bits(), tree_events}));
        steps.push_back(STEP(0, map_subwindows, the_root));
        for (int i = 0; i < 60; ++i) {
            const std::uint32_t mask =
                XCB_CONFIG_WINDOW_STACK_MODE |
                random.some_of(XCB_CONFIG_WINDOW_X | XCB_CONFIG_WINDOW_HEIGHT | XCB_CONFIG_WINDOW_SIBLING);
            steps.push_back(STEP(0, configure_window, window(), mask, random.value_list(mask, [&](std::uint32_t bit) {
                return bit == XCB_CONFIG_WINDOW_STACK_MODE ? number(0, 4)
                       : bit == XCB_CONFIG_WINDOW_SIBLING  ? window()
                                                           : number(1, 50);
            })));
            steps.push_back(random.pick(
                {STEP(0, map_window, window()), STEP(0, map_window, window()), STEP(0, unmap_window, window()),
                 STEP(0, circulate_window, number(0, 1), the_root), look_at(the_root, screen_size)}));
        }
        return steps;
    });
}

// So many siblings are filed in a grid, and those in the pile are buried.
TEST(Windows, HundredsOfSiblings)
{
    const auto scenario = [](Random& random) {
        constexpr int count = 300;
        Steps steps{STEP(0, change_window_attributes, the_root, XCB_CW_EVENT_MASK, Values{XCB_EVENT_MASK_EXPOSURE})};
        const auto number = [&](int least, int most) {
            return static_cast<std::uint32_t>(random.between(least, most));
        };
        const auto place = [&] { return random.one_in(5) ? number(0, 12) : number(0, 400); };
        const auto window = [&] { return id_of(0, random.between(0, 9) * count / 10); };
        for (int index = 0; index < count; ++index) {
            const bool is_changed = index % (count / 10) == 0;
            steps.push_back(STEP(0, create_window, 0, id_of(0, index), the_root, is_changed ? number(0, 12) : place(),
                                 is_changed ? number(0, 12) : place(), number(1, 28), number(1, 28), number(0, 1), 0, 0,
                                 XCB_CW_BACK_PIXEL | XCB_CW_EVENT_MASK, Values{random.bits(), tree_events}));
            if (random.one_in(7))
                steps.push_back(STEP(0, shape_rectangles, XCB_SHAPE_SO_SET, XCB_SHAPE_SK_BOUNDING,
                                     XCB_CLIP_ORDERING_UNSORTED, id_of(0, index), 0, 0, 3, random.rectangles(3, 20)));
        }
        steps.push_back(STEP(0, map_subwindows, the_root));
        for (int i = 0; i < 100; ++i) {
            const std::uint32_t mask =
                random.some_of(XCB_CONFIG_WINDOW_X | XCB_CONFIG_WINDOW_Y | XCB_CONFIG_WINDOW_STACK_MODE, 2);
            steps.push_back(STEP(0, configure_window, window(), mask, random.value_list(mask, [&](std::uint32_t bit) {
                return bit == XCB_CONFIG_WINDOW_STACK_MODE ? number(0, 1) : number(0, random.pick({12, 12, 70}));
            })));
            steps.push_back(random.pick({STEP(0, map_window, window()), STEP(0, map_window, window()),
                                         STEP(0, unmap_window, window()), look_at(the_root, screen_size)}));
        }
        return steps;
    };
    Rig{}.expect_same(scenario, 8);
}

TEST(Windows, Redirection)
{
    Rig{}.expect_same([](Random& random) {
        Steps steps;
        TreeSteps tree{random, steps, {.events = structure_events}};
        for (int i = 0; i < 60; ++i) {
            const auto redirect = random.some_of(XCB_EVENT_MASK_SUBSTRUCTURE_REDIRECT | XCB_EVENT_MASK_RESIZE_REDIRECT);
            if (random.one_in(3))
                steps.push_back(STEP(random.between(1, 2), change_window_attributes, tree.window_or_root(),
                                     XCB_CW_EVENT_MASK, Values{redirect}));
            tree.change(random.between(0, 1));
        }
        return steps;
    });
}

TEST(Windows, Queries)
{
    Rig{}.expect_same([](Random& random) {
        Steps steps;
        TreeSteps tree{random, steps, {}};
        for (int i = 0; i < 30; ++i) {
            tree.change();
            steps.push_back(STEP(1, get_geometry, tree.window()));
            steps.push_back(STEP(1, get_window_attributes, tree.window()));
            steps.push_back(STEP(1, translate_coordinates, tree.window_or_root(), tree.window_or_root(),
                                 random.between(0, 60), random.between(0, 60)));
        }
        return steps;
    });
}

TEST(Windows, PropertiesAndSelections)
{
    Rig{}.expect_same([](Random& random) {
        const std::uint32_t window = id_of(0, 0);
        Steps steps{STEP(0, create_window, 0, window, the_root, 0, 0, 9, 9, 0, 0, 0, XCB_CW_EVENT_MASK,
                         Values{XCB_EVENT_MASK_PROPERTY_CHANGE})};
        const auto name = [&] { return static_cast<std::uint32_t>(random.between(1, 4)); };
        const auto type = [&] { return random.pick({XCB_ATOM_STRING, XCB_ATOM_STRING, XCB_ATOM_INTEGER}); };
        for (int i = 0; i < 30; ++i) {
            const int client = random.between(0, 2);
            steps.push_back(STEP(client, change_property, random.between(0, 2), window, name(), type(),
                                 random.pick({8, 16, 32}), 4 * random.between(0, 3), random.bytes(48)));
            steps.push_back(random.pick({
                STEP(client, get_property, random.one_in(3), window, name(), random.one_in(2) ? type() : XCB_ATOM_ANY,
                     random.between(0, 3), random.between(0, 9)),
                STEP(client, delete_property, window, name()),
                STEP(client, list_properties, window),
                STEP(client, rotate_properties, window, random.between(0, 3), random.between(-4, 4),
                     Values{name(), name(), name()}),
                STEP(client, set_selection_owner, random.pick({window, the_root, 0U}), name(), XCB_CURRENT_TIME),
                STEP(client, get_selection_owner, name()),
                STEP(client, convert_selection, window, name(), type(), name(), XCB_CURRENT_TIME),
            }));
        }
        return steps;
    });
}

} // namespace
} // namespace test
