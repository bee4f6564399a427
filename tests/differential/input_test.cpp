#include "tests/differential/rig.hpp"
#include "tests/differential/tree_steps.hpp"

#include <set>

#include <gtest/gtest.h>
#include <xcb/xinput.h>
#include <xcb/xtest.h>

namespace test {
namespace {

constexpr std::uint32_t key_events = XCB_EVENT_MASK_KEY_PRESS | XCB_EVENT_MASK_KEY_RELEASE;
constexpr std::uint32_t button_events = XCB_EVENT_MASK_BUTTON_PRESS | XCB_EVENT_MASK_BUTTON_RELEASE;
constexpr std::uint32_t motion_events =
    XCB_EVENT_MASK_POINTER_MOTION | XCB_EVENT_MASK_BUTTON_1_MOTION | XCB_EVENT_MASK_BUTTON_MOTION;
constexpr std::uint32_t crossing_events = XCB_EVENT_MASK_ENTER_WINDOW | XCB_EVENT_MASK_LEAVE_WINDOW;
constexpr std::uint32_t pointer_events = button_events | motion_events | crossing_events;

constexpr int master_pointer = 2;
constexpr int master_keyboard = 3;

/// Makes up input, and the core requests that steer it.
struct InputSteps {
    Random& random;
    Steps& steps;
    TreeSteps tree{random, steps, {}};
    std::set<int> held;
    bool uses_buttons = true;
    bool freezes = false;
    bool grabs_with_xi2 = false;
    int key_toggles = 0;
    int button_toggles = 0;
    // Xvfb can give a replayed Shift its own modifier, so sequences that replay keys have no Shift.
    bool replays_keys = random.one_in(2);

    int client() { return random.between(0, 1); }
    int key() { return random.pick({key_a, key_s, key_shift}); }
    int modifiers() { return random.pick<int>({0, XCB_MOD_MASK_SHIFT, XCB_MOD_MASK_ANY, XCB_MOD_MASK_ANY}); }

    void select()
    {
        const auto mask = random.some_of(key_events | pointer_events | XCB_EVENT_MASK_FOCUS_CHANGE |
                                         XCB_EVENT_MASK_OWNER_GRAB_BUTTON) |
                          random.some_of(uses_buttons ? 0 : XCB_EVENT_MASK_KEYMAP_STATE, 6);
        // If two clients select KeyPress on a window, Xvfb sends the second a release that never happened.
        const int who = client();
        const auto window = tree.window_or_root();
        const std::uint32_t withheld = static_cast<int>(window % 2) == who ? 0 : XCB_EVENT_MASK_KEY_PRESS;
        steps.push_back(STEP(who, change_window_attributes, window, XCB_CW_EVENT_MASK, Values{mask & ~withheld}));
        if (random.one_in(5))
            steps.push_back(STEP(0, change_window_attributes, tree.window(), XCB_CW_DONT_PROPAGATE,
                                 Values{random.some_of(key_events | button_events | motion_events)}));
    }

    /// A mask of XInput 2 events, from KeyPress to FocusOut.
    std::uint32_t xi2_events() { return random.some_of(0x7fc); }

    void select_xi2()
    {
        const std::uint32_t for_all_masters = XCB_INPUT_DEVICE_ALL_MASTER | 1 << 16;
        steps.push_back(
            STEP(client(), input_xi_select_events, tree.window_or_root(), 1, Values{for_all_masters, xi2_events()}));
    }

    void grab_xi2(bool synchronous)
    {
        const auto mode = [&] { return synchronous ? random.between(0, 1) : XCB_GRAB_MODE_ASYNC; };
        const int device = random.pick({master_pointer, master_keyboard});
        const int type = device == master_pointer ? XCB_INPUT_GRAB_TYPE_BUTTON : XCB_INPUT_GRAB_TYPE_KEYCODE;
        const int detail = random.one_in(2) ? 0 : device == master_pointer ? 1 : key();
        const auto window = tree.window_or_root();
        const bool owner = random.one_in(2);
        const Values any_modifiers{XCB_INPUT_MODIFIER_MASK_ANY};
        steps.push_back(random.pick({
            STEP(client(), input_xi_grab_device, window, XCB_CURRENT_TIME, XCB_NONE, device, mode(), mode(), owner, 1,
                 Values{xi2_events()}),
            STEP(client(), input_xi_ungrab_device, XCB_CURRENT_TIME, device),
            STEP(client(), input_xi_passive_grab_device, XCB_CURRENT_TIME, window, XCB_NONE, detail, device, 1, 1, type,
                 mode(), mode(), owner, Values{xi2_events()}, any_modifiers),
            STEP(client(), input_xi_passive_ungrab_device, window, 0, device, 1, type, any_modifiers),
        }));
    }

    void allow_xi2()
    {
        const int device = random.pick({master_pointer, master_keyboard});
        const int mode = random.between(0, device == master_pointer || replays_keys ? 2 : 1);
        steps.push_back(STEP(client(), input_xi_allow_events, XCB_CURRENT_TIME, device, mode, 0, XCB_NONE));
    }

    void toggle(int press, int detail)
    {
        const bool down = held.insert(detail).second;
        if (!down)
            held.erase(detail);
        steps.push_back(STEP(2, test_fake_input, down ? press : press + 1, detail, 0, XCB_NONE, 0, 0, 0));
    }

    // Xvfb loses events of a frozen key or button that is pressed again, so with freezes each is used once.
    void type()
    {
        if (!freezes)
            toggle(XCB_KEY_PRESS, key());
        else if (key_toggles == 1 && !replays_keys && !held.contains(key_shift) && random.one_in(2))
            toggle(XCB_KEY_PRESS, key_shift);
        else if (key_toggles < 2 * (key_shift - key_a))
            toggle(XCB_KEY_PRESS, key_a + key_toggles++ / 2);
    }

    void click()
    {
        if (!freezes)
            toggle(XCB_BUTTON_PRESS, random.pick({1, 1, 1, 3}));
        else if (button_toggles < 2 * button_count)
            toggle(XCB_BUTTON_PRESS, 1 + button_toggles++ / 2);
    }

    void move()
    {
        steps.push_back(STEP(2, test_fake_input, XCB_MOTION_NOTIFY, 0, 0, XCB_NONE, random.between(-5, 130),
                             random.between(-5, 125), 0));
    }

    void act()
    {
        switch (random.between(0, 3)) {
        case 0: return type();
        case 1: return uses_buttons ? click() : warp();
        // Xvfb gives a pointer event that waited the place where the pointer has got to since.
        default: return freezes ? act() : move();
        }
    }

    void focus()
    {
        const auto target = random.one_in(4) ? random.pick({0U, 1U}) : tree.window_or_root();
        steps.push_back(STEP(client(), set_input_focus, random.between(0, 2), target, XCB_CURRENT_TIME));
    }

    void grab(bool synchronous)
    {
        const auto mode = [&] { return synchronous ? random.between(0, 1) : XCB_GRAB_MODE_ASYNC; };
        const auto window = tree.window_or_root();
        const bool owner = random.one_in(2);
        const auto mask = random.some_of(pointer_events) | random.some_of(button_events);
        steps.push_back(random.pick({
            STEP(client(), grab_pointer, owner, window, mask, mode(), mode(), XCB_NONE, XCB_NONE, XCB_CURRENT_TIME),
            STEP(client(), grab_keyboard, owner, window, XCB_CURRENT_TIME, mode(), mode()),
            STEP(client(), ungrab_pointer, XCB_CURRENT_TIME),
            STEP(client(), ungrab_pointer, XCB_CURRENT_TIME),
            STEP(client(), ungrab_keyboard, XCB_CURRENT_TIME),
            STEP(client(), ungrab_keyboard, XCB_CURRENT_TIME),
            // On Xvfb, a core mask given to an XInput 2 grab brings core crossings and nothing else.
            STEP(client(), change_active_pointer_grab, XCB_NONE, XCB_CURRENT_TIME,
                 grabs_with_xi2 ? mask & ~crossing_events : mask),
            STEP(client(), grab_button, owner, window, mask, mode(), mode(), XCB_NONE, XCB_NONE, random.pick({0, 1, 3}),
                 modifiers()),
            STEP(client(), grab_button, owner, window, mask, mode(), mode(), XCB_NONE, XCB_NONE, 0, XCB_MOD_MASK_ANY),
            STEP(client(), ungrab_button, random.pick({0, 1, 3}), window, modifiers()),
            STEP(client(), grab_key, owner, window, modifiers(), random.one_in(2) ? 0 : key(), mode(), mode()),
            STEP(client(), ungrab_key, random.one_in(4) ? 0 : key(), window, modifiers()),
        }));
    }

    void allow()
    {
        const int who = client();
        const bool both = !grabs_with_xi2 && random.one_in(12);
        // Xvfb thaws both devices only for a client that has grabbed both.
        if (both) {
            steps.push_back(
                STEP(who, grab_pointer, false, the_root, button_events, 0, 1, XCB_NONE, XCB_NONE, XCB_CURRENT_TIME));
            steps.push_back(STEP(who, grab_keyboard, false, the_root, XCB_CURRENT_TIME, 1, 0));
        }
        const int first = random.pick({XCB_ALLOW_ASYNC_POINTER, XCB_ALLOW_ASYNC_KEYBOARD});
        const int for_one = first + random.between(0, first == XCB_ALLOW_ASYNC_POINTER || replays_keys ? 2 : 1);
        steps.push_back(STEP(who, allow_events, both ? random.between(6, 7) : for_one, XCB_CURRENT_TIME));
    }

    void query()
    {
        steps.push_back(random.pick(
            {STEP(2, query_pointer, tree.window_or_root()), STEP(2, get_input_focus), STEP(2, query_keymap)}));
    }

    void warp()
    {
        steps.push_back(STEP(client(), warp_pointer, XCB_NONE, random.one_in(2) ? XCB_NONE : tree.window(), 0, 0, 0, 0,
                             random.between(-20, 30), random.between(-20, 30)));
    }
};

/// After some selections, `each_round` adds whatever the test is about between pieces of input.
Scenario input_with(const std::function<void(InputSteps&)>& each_round, bool uses_buttons = true)
{
    return [=](Random& random) {
        Steps steps;
        for (int client = 0; client < client_count; ++client)
            steps.push_back(STEP(client, input_xi_query_version, 2, 2));
        InputSteps input{.random = random, .steps = steps, .uses_buttons = uses_buttons};
        for (int i = 0; i < 10; ++i)
            input.select();
        input.move();
        for (int i = 0; i < 60; ++i) {
            each_round(input);
            input.act();
            if (random.one_in(4))
                input.query();
        }
        return steps;
    };
}

// Auto-repeat would make the results depend on how fast the test runs.
const Words no_repeat{"-ardelay", "30000"};

TEST(Input, PropagationAndCrossings)
{
    Rig{no_repeat}.expect_same(input_with([](InputSteps& input) {
        if (input.random.one_in(3))
            input.tree.change();
        if (input.random.one_in(6))
            input.select();
        if (input.random.one_in(6))
            input.warp();
    }));
}

TEST(Input, Focus)
{
    Rig{no_repeat}.expect_same(input_with(
        [](InputSteps& input) {
            input.focus();
            if (input.random.one_in(3))
                input.tree.change();
        },
        false));
}

TEST(Input, Grabs)
{
    Rig{no_repeat}.expect_same(input_with([](InputSteps& input) {
        if (input.random.one_in(2))
            input.grab(false);
        if (input.random.one_in(6))
            input.focus();
        if (input.random.one_in(6))
            input.tree.change();
    }));
}

// An Xvfb that has served several sequences with freezes sometimes crashes in GrabKeyboard.
TEST(Input, FreezesAndReplay)
{
    Rig{no_repeat}.with_fresh_xvfbs().expect_same(input_with([](InputSteps& input) {
        input.freezes = true;
        if (input.random.one_in(3))
            input.grab(true);
        input.allow();
        input.allow();
        if (input.random.one_in(8))
            input.focus();
    }));
}

/// Xvfb sends a core EnterNotify to a client that holds an implicit XInput 2 grab.
bool is_core_enter(const Event& event)
{
    return event.code() == XCB_ENTER_NOTIFY;
}

TEST(MixedInput, SelectionsFocusAndCrossings)
{
    Rig{no_repeat}.expect_same(input_with(
        [](InputSteps& input) {
            if (input.random.one_in(3))
                input.select_xi2();
            if (input.random.one_in(4))
                input.focus();
            if (input.random.one_in(6))
                input.tree.change();
        },
        false));
}

TEST(MixedInput, Grabs)
{
    Rig{no_repeat, is_core_enter}.expect_same(input_with([](InputSteps& input) {
        input.grabs_with_xi2 = true;
        if (input.random.one_in(5))
            input.select_xi2();
        if (input.random.one_in(2))
            input.random.one_in(2) ? input.grab_xi2(false) : input.grab(false);
        if (input.random.one_in(6))
            input.focus();
    }));
}

TEST(MixedInput, FreezesAndReplay)
{
    Rig{no_repeat, is_core_enter}.with_fresh_xvfbs().expect_same(input_with([](InputSteps& input) {
        input.freezes = input.grabs_with_xi2 = true;
        if (input.random.one_in(5))
            input.select_xi2();
        if (input.random.one_in(3))
            input.random.one_in(2) ? input.grab_xi2(true) : input.grab(true);
        input.allow();
        input.allow_xi2();
    }));
}

} // namespace
} // namespace test
