#include "tests/protocol/xkb_support.hpp"

#include <xcb/xinput.h>
#include <xcb/xtest.h>

namespace test {
namespace {

using namespace keycode;
using testing::ElementsAre;
using testing::IsEmpty;

class CoreKeyboard : public KeyboardTest {
protected:
    int change_control(std::uint32_t mask, std::vector<std::int32_t> values) const
    {
        return ERROR_OF(client, change_keyboard_control, mask, values.data());
    }

    int set_modifiers(std::array<xcb_keycode_t, 8> keys) const
    {
        return REPLY(client, set_modifier_mapping, 1, keys.data())->status;
    }

    void remap(int key, std::vector<xcb_keysym_t> symbols) const
    {
        EXPECT_EQ(ERROR_OF(client, change_keyboard_mapping, 1, key, symbols.size(), symbols.data()), 0);
    }
};

TEST_F(CoreKeyboard, ALetterByItselfGetsBothCases)
{
    remap(one, {XKB_KEY_eacute});
    EXPECT_THAT(core_symbols(one), ElementsAre(XKB_KEY_eacute, XKB_KEY_Eacute, XKB_KEY_eacute, XKB_KEY_Eacute));
}

TEST_F(CoreKeyboard, AUnicodeLetterByItselfKeepsItsCase)
{
    constexpr xcb_keysym_t capital_pe = 0x100041f;
    remap(one, {capital_pe});
    EXPECT_THAT(core_symbols(one), ElementsAre(capital_pe, XCB_NO_SYMBOL, capital_pe));
}

TEST_F(CoreKeyboard, FourKeysymsMakeASecondGroup)
{
    remap(one, {'a', 'b', 'c', 'd'});
    EXPECT_THAT(core_symbols(one), ElementsAre('a', 'b', 'c', 'd'));
    EXPECT_EQ(controls().numGroups, 2);
}

TEST_F(CoreKeyboard, OtherKeysStayAsTheyAreWhenGroupsGoAway)
{
    remap(one, {'a', 'b', 'c', 'd', 'e', 'f'});
    const auto before = core_symbols(s);
    remap(one, {'1'});
    EXPECT_EQ(controls().numGroups, 1);
    EXPECT_EQ(core_symbols(s), before);
}

TEST_F(CoreKeyboard, ChangesAreAnnouncedInBothProtocols)
{
    const Client plain{server};
    select_xkb(XCB_XKB_EVENT_TYPE_MAP_NOTIFY);
    remap(s, {'x'});
    const auto core = plain.wait_for_event(XCB_MAPPING_NOTIFY).as<xcb_mapping_notify_event_t>();
    EXPECT_EQ(std::tie(core.request, core.first_keycode, core.count), std::tuple(XCB_MAPPING_KEYBOARD, s, 1));
    const auto events = xkb_events<xcb_xkb_map_notify_event_t>(XCB_XKB_MAP_NOTIFY);
    ASSERT_EQ(events.size(), 1);
    EXPECT_EQ(events[0].changed, XCB_XKB_MAP_PART_KEY_SYMS | XCB_XKB_MAP_PART_KEY_ACTIONS);
    EXPECT_EQ(std::tie(events[0].firstKeySym, events[0].nKeySyms), std::tuple(s, 1));

    // Xlib turns no XKB event into this one.
    set_modifiers({shift});
    EXPECT_THAT(client.event_codes(), testing::Contains(XCB_MAPPING_NOTIFY));
}

TEST_F(CoreKeyboard, AKeyThatIsMadeAModifierActsAsOne)
{
    EXPECT_EQ(set_modifiers({shift, 0, a}), XCB_MAPPING_STATUS_SUCCESS);
    chord(a, s);
    EXPECT_THAT(strokes(client), ElementsAre(press(a), press(s, 4), release(s, 4), release(a, 4)));
}

TEST_F(CoreKeyboard, NumLockFollowsItsKeyToAnotherModifier)
{
    set_modifiers({0, 0, 0, 0, 0, num_lock});
    tap(num_lock);
    EXPECT_EQ(state().lockedMods, XCB_MOD_MASK_3);
    EXPECT_EQ(leds(), 2);
}

TEST_F(CoreKeyboard, OnlyAModifierThatChangesIsBusy)
{
    set_modifiers({shift, 0, control});
    client.key(shift, true);
    EXPECT_EQ(set_modifiers({right_shift, 0, control}), XCB_MAPPING_STATUS_BUSY);
    EXPECT_EQ(set_modifiers({0, shift, control}), XCB_MAPPING_STATUS_BUSY);
    EXPECT_EQ(set_modifiers({shift, 0, caps}), XCB_MAPPING_STATUS_SUCCESS);
}

TEST_F(CoreKeyboard, BadValuesChangeNothing)
{
    const xcb_keysym_t symbols[2] = {'x', 'y'};
    const xcb_keycode_t low_keycode[8] = {7};
    EXPECT_EQ(ERROR_OF(client, change_keyboard_mapping, 1, 7, 1, symbols), XCB_VALUE);
    EXPECT_EQ(ERROR_OF(client, change_keyboard_mapping, 2, 255, 1, symbols), XCB_VALUE);
    EXPECT_EQ(REPLY_ERROR_OF(client, get_keyboard_mapping, 250, 7), XCB_VALUE);
    EXPECT_EQ(REPLY_ERROR_OF(client, set_modifier_mapping, 1, low_keycode), XCB_VALUE);
    EXPECT_EQ(ERROR_OF(client, bell, 101), XCB_VALUE);
    EXPECT_EQ(change_control(XCB_KB_BELL_PERCENT | XCB_KB_BELL_PITCH, {10, -2}), XCB_VALUE);
    EXPECT_EQ(change_control(XCB_KB_BELL_PERCENT | XCB_KB_LED, {10, 1}), XCB_MATCH);
    EXPECT_EQ(change_control(XCB_KB_BELL_PERCENT | 1 << 28, {10, 1}), XCB_VALUE);
    EXPECT_EQ(REPLY(client, get_keyboard_control)->bell_percent, 50);
    EXPECT_THAT(client.events(), IsEmpty());
}

TEST_F(CoreKeyboard, AKeysRepeatOutlastsANewKeysymUntilItIsReset)
{
    const auto repeats = [&] { return (REPLY(client, get_keyboard_control)->auto_repeats[a / 8] >> a % 8 & 1) != 0; };
    change_control(XCB_KB_KEY | XCB_KB_AUTO_REPEAT_MODE, {a, XCB_AUTO_REPEAT_MODE_OFF});
    remap(a, {'x'});
    EXPECT_FALSE(repeats());
    change_control(XCB_KB_KEY | XCB_KB_AUTO_REPEAT_MODE, {a, XCB_AUTO_REPEAT_MODE_DEFAULT});
    EXPECT_TRUE(repeats());
}

TEST_F(CoreKeyboard, TheBellsVolumeIsRelativeToItsBase)
{
    select_xkb(XCB_XKB_EVENT_TYPE_BELL_NOTIFY);
    change_control(XCB_KB_BELL_PERCENT, {70});
    for (const int percent : {20, -50})
        xcb_bell(client, percent);
    const auto bells = xkb_events<xcb_xkb_bell_notify_event_t>(XCB_XKB_BELL_NOTIFY);
    ASSERT_EQ(bells.size(), 2);
    EXPECT_EQ(std::tie(bells[0].percent, bells[1].percent, bells[1].pitch), std::tuple(76, 35, 400));
}

TEST_F(CoreKeyboard, WithoutXkbAModifierStandsForTheGroup)
{
    run({"setxkbmap", "us,ru"});
    const Client plain{server};
    plain.select(plain.root(), XCB_EVENT_MASK_KEY_PRESS);
    plain.sync();
    xcb_xkb_latch_lock_state(client, core_keyboard, 0, 0, true, 1, 0, false, 0);
    client.key(a, true);
    EXPECT_THAT(strokes(client), ElementsAre(press(a, 1 << 13)));
    EXPECT_THAT(strokes(plain), ElementsAre(press(a, XCB_MOD_MASK_5)));
}

TEST_F(CoreKeyboard, APressInAnotherGroupCanBeReplayedAfterItsMouseHasFloated)
{
    constexpr int mouse = 6;
    run({"setxkbmap", "us,ru"});
    xcb_xkb_latch_lock_state(client, core_keyboard, 0, 0, true, 1, 0, false, 0);
    client.sync();
    const Client plain{server};
    const int press = xcb_get_extension_data(plain, &xcb_input_id)->first_event + XCB_INPUT_DEVICE_BUTTON_PRESS;
    const xcb_input_event_class_t presses = mouse << 8 | press;
    xcb_input_select_extension_event(plain, plain.root(), 1, &presses);
    xcb_input_grab_device_button(plain, plain.root(), mouse, XCB_INPUT_MODIFIER_DEVICE_USE_X_KEYBOARD, 1,
                                 XCB_MOD_MASK_ANY, XCB_GRAB_MODE_SYNC, XCB_GRAB_MODE_ASYNC, 1, false, &presses);
    xcb_test_fake_input(plain, press, 1, 0, XCB_NONE, 0, 0, mouse);
    ASSERT_THAT(plain.event_codes(), ElementsAre(press));
    run({"xinput", "float", "6"});
    xcb_input_allow_device_events(plain, XCB_CURRENT_TIME, XCB_INPUT_DEVICE_INPUT_MODE_REPLAY_THIS_DEVICE, mouse);
    EXPECT_THAT(plain.event_codes(), ElementsAre(press));
}

TEST(Focus, MovingItToAnAncestorSaysNothingToTheWindowsUnderThePointer)
{
    const Server server;
    const Client client{server};
    const xcb_window_t outer = client.show_window({0, 0, 100, 100});
    const xcb_window_t inner = client.show_window({0, 0, 50, 50}, 0, 0, outer);
    client.move_pointer({10, 10});
    xcb_set_input_focus(client, XCB_INPUT_FOCUS_NONE, outer, XCB_CURRENT_TIME);
    client.select(inner, XCB_EVENT_MASK_FOCUS_CHANGE);

    xcb_set_input_focus(client, XCB_INPUT_FOCUS_NONE, client.root(), XCB_CURRENT_TIME);
    xcb_set_input_focus(client, XCB_INPUT_FOCUS_NONE, outer, XCB_CURRENT_TIME);
    EXPECT_EQ(client.event_codes(), std::vector<int>{});
    xcb_set_input_focus(client, XCB_INPUT_FOCUS_NONE, XCB_NONE, XCB_CURRENT_TIME);
    EXPECT_EQ(client.event_codes(), std::vector<int>{XCB_FOCUS_OUT});
}

} // namespace
} // namespace test
