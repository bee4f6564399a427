#include "tests/protocol/xkb_support.hpp"

namespace test {
namespace {

using namespace keycode;
using testing::ElementsAre;

class XkbActions : public KeyboardTest {
protected:
    /// To the A key.
    void bind(const std::string& action) const
    {
        upload("replace key <AC01> { [a], actions[Group1]= [" + action + "] }; key <AC02> { [s], [S], [z] };");
    }
};

TEST_F(XkbActions, CapsLockReportsEachStepAndLightsItsLed)
{
    select_xkb(XCB_XKB_EVENT_TYPE_STATE_NOTIFY);
    tap(caps);
    EXPECT_EQ(leds(), 1);
    tap(caps);
    EXPECT_EQ(leds(), 0);
    std::vector<std::tuple<int, int, int>> steps;
    for (const auto& event : xkb_events<xcb_xkb_state_notify_event_t>(XCB_XKB_STATE_NOTIFY))
        steps.emplace_back(event.baseMods, event.lockedMods, event.changed);
    using Step = std::tuple<int, int, int>;
    EXPECT_THAT(steps, ElementsAre(Step{2, 2, 0x1f0b}, Step{0, 2, 2}, Step{2, 2, 2}, Step{0, 0, 0x1f0b}));
}

TEST_F(XkbActions, AModifierStaysWhileEitherOfItsKeysIsDown)
{
    client.key(shift, true);
    tap(right_shift);
    EXPECT_EQ(state().mods, XCB_MOD_MASK_SHIFT);
}

TEST_F(XkbActions, AReleaseUndoesItsPressWhateverTheKeymapHasBecome)
{
    client.key(right_alt, true);
    run({"setxkbmap", "de"});
    EXPECT_EQ(state().mods, XCB_MOD_MASK_1);
    client.key(right_alt, false);
    EXPECT_EQ(state().mods, 0);
}

TEST_F(XkbActions, ALatchedGroupLastsForOneKey)
{
    bind("LatchGroup(group=+1)");
    tap(a);
    strokes(client);
    tap(s);
    EXPECT_THAT(strokes(client), ElementsAre(press(s, 1 << 13), release(s)));
}

TEST_F(XkbActions, AKeyIsRedirectedWithOtherModifiers)
{
    bind("RedirectKey(key=<AC03>, mods=Control+NumLock, clearMods=Shift)");
    chord(shift, a);
    EXPECT_THAT(strokes(client), ElementsAre(press(shift), press(d, 0x14), release(d, 0x14), release(shift, 1)));
}

TEST_F(XkbActions, AMessageTakesThePlaceOfTheKey)
{
    bind("ActionMessage(report=KeyPress, data=\"hello\")");
    tap(a);
    EXPECT_THAT(strokes(client), testing::IsEmpty());
    select_xkb(XCB_XKB_EVENT_TYPE_ACTION_MESSAGE);
    tap(a);
    const auto messages = xkb_events<xcb_xkb_action_message_event_t>(XCB_XKB_ACTION_MESSAGE);
    ASSERT_EQ(messages.size(), 1);
    EXPECT_STREQ(messages[0].message, "hello");
}

TEST_F(XkbActions, AnIsoLockLocksTheModifierThatGoesWithItOrElseItsOwn)
{
    bind("ISOLock(modifiers=Lock)");
    chord(a, control);
    EXPECT_EQ(state().mods, XCB_MOD_MASK_CONTROL);
    chord(shift, a);
    EXPECT_EQ(state().mods, XCB_MOD_MASK_CONTROL | XCB_MOD_MASK_SHIFT);
    tap(a);
    EXPECT_EQ(state().lockedMods, XCB_MOD_MASK_CONTROL | XCB_MOD_MASK_SHIFT | XCB_MOD_MASK_LOCK);
}

TEST_F(XkbActions, ALockingKeyGoesUpOnItsSecondStroke)
{
    upload("key <AC01> { locks= true };");
    tap(a);
    EXPECT_THAT(strokes(client), ElementsAre(press(a)));
    tap(a);
    EXPECT_THAT(strokes(client), ElementsAre(release(a)));
}

TEST_F(XkbActions, OneKeyOfARadioGroupIsDownAtATime)
{
    upload("key <AC01> { radioGroup= 1 }; key <AC02> { radioGroup= 1 };");
    for (const int key : {a, a, s})
        tap(key);
    EXPECT_THAT(strokes(client), ElementsAre(press(a), release(a), press(s)));
}

TEST_F(XkbActions, AnOverlayAppliesWhileAKeyHoldsItsControl)
{
    upload("key <AC01> { [a], overlay1= <AC03> }; key <AC02> { [s], actions= [SetControls(controls=Overlay1)] };");
    chord(s, a);
    tap(a);
    EXPECT_THAT(strokes(client), ElementsAre(press(s), press(d), release(d), release(s), press(a), release(a)));
}

TEST_F(XkbActions, AButtonCanBeAModifier)
{
    xcb_xkb_action_t action{};
    action.setmods = {.type = XCB_XKB_SA_TYPE_SET_MODS, .realMods = XCB_MOD_MASK_4};
    EXPECT_EQ(ERROR_OF(client, xkb_set_device_info, XCB_XKB_ID_USE_CORE_PTR, 7, 1, XCB_XKB_XI_FEATURE_BUTTON_ACTIONS, 0,
                       &action, nullptr),
              0);
    const auto info = REPLY(client, xkb_get_device_info, XCB_XKB_ID_USE_CORE_PTR, XCB_XKB_XI_FEATURE_BUTTON_ACTIONS,
                            true, 0, 0, 0, 0);
    EXPECT_EQ(std::tie(info->firstBtnRtrn, info->nBtnsRtrn), std::tuple(7, 1));
    client.button(8, true);
    EXPECT_EQ(state().mods, XCB_MOD_MASK_4);
    client.button(8, false);
    EXPECT_EQ(state().mods, 0);
}

TEST_F(XkbActions, AnIndicatorCanDriveTheKeyboard)
{
    const auto light = [&](const std::string& name) {
        EXPECT_EQ(ERROR_OF(client, xkb_set_named_indicator, core_keyboard, XCB_XKB_LED_CLASS_DFLT_XI_CLASS,
                           XCB_XKB_ID_DFLT_XI_ID, client.atom(name), true, true, false, true, 0, 0, 0, 0, 0, 0, 0),
                  0);
    };
    light("Caps Lock");
    EXPECT_EQ(leds(), 0);
    light("Mouse Keys");
    EXPECT_TRUE(controls().enabledControls & XCB_XKB_BOOL_CTRL_MOUSE_KEYS);
    light("A new one");
    EXPECT_EQ(leds(), 1 << 13 | 1 << 14);
}

} // namespace
} // namespace test
