#include "tests/protocol/xkb_support.hpp"
#include "tests/support/wait.hpp"

namespace test {
namespace {

using namespace keycode;
using testing::ElementsAre;
using testing::IsEmpty;

class XkbControls : public KeyboardTest {
protected:
    /// The first of the strokes from now on.
    std::vector<Stroke> first_strokes(std::size_t count) const
    {
        std::vector<Stroke> all;
        EXPECT_TRUE(eventually([&] {
            std::ranges::copy(strokes(client), std::back_inserter(all));
            return all.size() >= count;
        }));
        all.resize(count);
        return all;
    }

    void repeat_at_once() const
    {
        set_controls(XCB_XKB_BOOL_CTRL_REPEAT_KEYS, [](auto& c) { c.repeatDelay = c.repeatInterval = 5; });
    }

    std::vector<int> access_x_details() const
    {
        std::vector<int> details;
        for (const auto& event : xkb_events<xcb_xkb_access_x_notify_event_t>(XCB_XKB_ACCESS_X_NOTIFY))
            details.push_back(event.detailt);
        return details;
    }

    bool is_enabled(std::uint32_t control_bit) const { return controls().enabledControls & control_bit; }
    int pointer_x() const { return REPLY(client, query_pointer, client.root())->root_x; }
};

TEST_F(XkbControls, AKeyRepeatsWithReleasesAndAModifierDoesNot)
{
    repeat_at_once();
    client.key(shift, true);
    client.key(a, true);
    EXPECT_THAT(first_strokes(5), ElementsAre(press(shift), press(a, 1), release(a, 1), press(a, 1), release(a, 1)));
}

TEST_F(XkbControls, DetectableRepeatHasNoReleases)
{
    constexpr int flag = XCB_XKB_PER_CLIENT_FLAG_DETECTABLE_AUTO_REPEAT;
    EXPECT_EQ(REPLY(client, xkb_per_client_flags, core_keyboard, flag, flag, 0, 0, 0)->value, flag);
    repeat_at_once();
    client.key(a, true);
    EXPECT_THAT(first_strokes(3), ElementsAre(press(a), press(a), press(a)));
}

TEST_F(XkbControls, StickyKeysLatchThenLockThenUnlock)
{
    set_controls(XCB_XKB_BOOL_CTRL_STICKY_KEYS, [](auto& c) { c.accessXOption = XCB_XKB_AX_OPTION_LATCH_TO_LOCK; });
    enable(XCB_XKB_BOOL_CTRL_STICKY_KEYS);
    tap(shift);
    tap(control);
    strokes(client);
    tap(a);
    EXPECT_THAT(strokes(client), ElementsAre(press(a, 5), release(a)));
    tap(shift);
    tap(shift);
    tap(a);
    EXPECT_EQ(state().lockedMods, XCB_MOD_MASK_SHIFT);
    tap(shift);
    EXPECT_EQ(state().mods, 0);
}

TEST_F(XkbControls, AClickUsesUpALatch)
{
    enable(XCB_XKB_BOOL_CTRL_STICKY_KEYS);
    tap(control);
    strokes(client);
    client.button(1, true);
    client.button(1, false);
    EXPECT_THAT(strokes(client), ElementsAre(Stroke{XCB_BUTTON_PRESS, 1, 4}, Stroke{XCB_BUTTON_RELEASE, 1, 0x104}));
    EXPECT_EQ(state().mods, 0);
}

TEST_F(XkbControls, FiveShiftsTurnStickyKeysOnAndTwoKeysAtOnceOff)
{
    enable(XCB_XKB_BOOL_CTRL_ACCESS_X_KEYS);
    for (int count = 0; count < 5; ++count) {
        EXPECT_FALSE(is_enabled(XCB_XKB_BOOL_CTRL_STICKY_KEYS));
        tap(shift);
    }
    EXPECT_TRUE(is_enabled(XCB_XKB_BOOL_CTRL_STICKY_KEYS));
    tap(caps);
    tap(alt);
    tap(alt);
    EXPECT_EQ(state().lockedMods, XCB_MOD_MASK_LOCK | XCB_MOD_MASK_1);
    chord(control, a);
    EXPECT_FALSE(is_enabled(XCB_XKB_BOOL_CTRL_STICKY_KEYS));
    EXPECT_EQ(state().mods, XCB_MOD_MASK_LOCK);
}

TEST_F(XkbControls, SlowKeysWaitForAKeyToBeHeld)
{
    set_controls(XCB_XKB_BOOL_CTRL_SLOW_KEYS, [](auto& c) { c.slowKeysDelay = 65535; });
    enable(XCB_XKB_BOOL_CTRL_SLOW_KEYS);
    tap(a);
    EXPECT_THAT(strokes(client), IsEmpty());
    select_xkb(XCB_XKB_EVENT_TYPE_ACCESS_X_NOTIFY);
    tap(a);
    EXPECT_THAT(access_x_details(), ElementsAre(XCB_XKB_AXN_DETAIL_SK_PRESS, XCB_XKB_AXN_DETAIL_SK_REJECT));

    set_controls(XCB_XKB_BOOL_CTRL_SLOW_KEYS, [](auto& c) { c.slowKeysDelay = 5; });
    client.key(a, true);
    EXPECT_THAT(first_strokes(1), ElementsAre(press(a)));
    client.key(a, false);
    EXPECT_THAT(strokes(client), ElementsAre(release(a)));
}

TEST_F(XkbControls, BounceKeysIgnoreAKeyUntilAnotherIsPressed)
{
    set_controls(XCB_XKB_BOOL_CTRL_BOUNCE_KEYS, [](auto& c) { c.debounceDelay = 65535; });
    enable(XCB_XKB_BOOL_CTRL_BOUNCE_KEYS);
    for (const int key : {a, a, s, a})
        tap(key);
    EXPECT_THAT(strokes(client), ElementsAre(press(a), release(a), press(s), release(s), press(a), release(a)));
}

TEST_F(XkbControls, AnIdleKeyboardTurnsAccessXOff)
{
    set_controls(XCB_XKB_BOOL_CTRL_ACCESS_X_TIMEOUT_MASK, [](auto& c) { c.accessXTimeout = 1; });
    select_xkb(XCB_XKB_EVENT_TYPE_BELL_NOTIFY);
    enable(XCB_XKB_BOOL_CTRL_SLOW_KEYS);
    const auto bell = client.wait_for_event(xkb_event_code()).as<xcb_xkb_bell_notify_event_t>();
    EXPECT_EQ(bell.name, client.atom("AX_FeatureOff"));
    EXPECT_FALSE(is_enabled(XCB_XKB_BOOL_CTRL_SLOW_KEYS));
}

TEST_F(XkbControls, MouseKeysClickAndDragInPlaceOfKeyEvents)
{
    enable(XCB_XKB_BOOL_CTRL_MOUSE_KEYS);
    const Stroke down{XCB_BUTTON_PRESS, 1};
    const Stroke up{XCB_BUTTON_RELEASE, 1, XCB_BUTTON_MASK_1};
    tap(keypad_5);
    EXPECT_THAT(strokes(client), ElementsAre(down, up));
    tap(keypad_0);
    EXPECT_THAT(strokes(client), ElementsAre(down));
    tap(keypad_dot);
    EXPECT_THAT(strokes(client), ElementsAre(up));
}

TEST_F(XkbControls, MouseKeysKeepMovingWhileHeld)
{
    client.move_pointer({10, 10});
    set_controls(XCB_XKB_BOOL_CTRL_MOUSE_KEYS_ACCEL, [](auto& c) { c.mouseKeysDelay = 65535; });
    enable(XCB_XKB_BOOL_CTRL_MOUSE_KEYS);
    tap(keypad_6);
    EXPECT_EQ(pointer_x(), 11);
    set_controls(XCB_XKB_BOOL_CTRL_MOUSE_KEYS_ACCEL, [](auto& c) { c.mouseKeysDelay = c.mouseKeysInterval = 1; });
    client.key(keypad_6, true);
    EXPECT_TRUE(eventually([&] { return pointer_x() == 639; }));
}

TEST_F(XkbControls, IgnoredLocksDoNotKeepAGrabFromStarting)
{
    set_controls(XCB_XKB_CONTROL_IGNORE_LOCK_MODS, [](auto& c) { c.ignoreLockModsRealMods = XCB_MOD_MASK_2; });
    tap(num_lock);
    const Client grabber{server};
    EXPECT_EQ(ERROR_OF(grabber, grab_key, false, grabber.root(), 0, a, XCB_GRAB_MODE_ASYNC, XCB_GRAB_MODE_ASYNC), 0);
    tap(a);
    EXPECT_EQ(strokes(grabber).size(), 2);
}

TEST_F(XkbControls, AGroupOutOfRangeWrapsClampsOrIsRedirected)
{
    run({"setxkbmap", "us,de,fr"});
    for (const auto& [wrap, group] : {std::pair{0, 0}, {0x40, 2}, {0x81, 1}}) {
        set_controls(XCB_XKB_CONTROL_GROUPS_WRAP, [chosen = wrap](auto& c) { c.groupsWrap = chosen; });
        xcb_xkb_latch_lock_state(client, core_keyboard, 0, 0, true, 3, 0, false, 0);
        EXPECT_EQ(state().group, group);
    }
}

TEST_F(XkbControls, ControlsAreResetWhenTheirClientLeaves)
{
    constexpr int reset = XCB_XKB_PER_CLIENT_FLAG_AUTO_RESET_CONTROLS;
    constexpr int bell = XCB_XKB_BOOL_CTRL_AUDIBLE_BELL_MASK;
    {
        const Client other{server};
        REPLY(other, xkb_use_extension, 1, 0);
        REPLY(other, xkb_per_client_flags, core_keyboard, reset, reset, bell, bell, 0);
        EXPECT_TRUE(is_enabled(bell));
    }
    EXPECT_TRUE(eventually([&] { return !is_enabled(bell); }));
}

TEST_F(XkbControls, OneBadValueChangesNothing)
{
    const auto edit = [](auto& c) {
        c.repeatInterval = 7;
        c.slowKeysDelay = 0;
    };
    EXPECT_EQ(set_controls(XCB_XKB_BOOL_CTRL_REPEAT_KEYS | XCB_XKB_BOOL_CTRL_SLOW_KEYS, edit), XCB_VALUE);
    EXPECT_EQ(controls().repeatInterval, 40);
}

} // namespace
} // namespace test
