#include "input/input.hpp"
#include "input/xkb/keyboard.hpp"
#include "tests/unit/plain_display.hpp"

#include <gmock/gmock.h>

// What only a driver's keyboard shows: LEDs, console keys, and floating.
namespace input {
namespace {

using testing::ElementsAre;

constexpr int backspace = 22, control = 37, alt = 64, caps_lock = 66, f2 = 68;

class XkbKeyboard : public testing::Test {
protected:
    std::unique_ptr<Port> plug(std::vector<bool>& caps_lock_leds)
    {
        return input.plug({.name = "keyboard", .kind = DeviceKind::keyboard, .show_leds = [&](Leds leds) {
                               caps_lock_leds.push_back(leds.caps_lock);
                           }});
    }

    void tap(int keycode) const
    {
        port->key(keycode, true);
        port->key(keycode, false);
    }

    os::EventLoop loop;
    test::PlainDisplay display;
    dix::Server server{loop, {}, std::array<dix::Display*, 1>{&display}};
    Input input{server, {.xkb_layout = "us", .xkb_options = "terminate:ctrl_alt_bksp"}};
    std::vector<bool> leds;
    std::unique_ptr<Port> port = plug(leds);
};

TEST_F(XkbKeyboard, ConsoleKeysNeedControlAndAlt)
{
    std::vector<int> requests;
    const auto on_switch = input.signals.vt_requested.subscribe([&](int number) { requests.push_back(number); });
    const auto on_end = input.signals.termination_requested.subscribe([&] { requests.push_back(-1); });
    for (const int modifier : {control, alt}) {
        port->key(modifier, true);
        tap(f2);
        tap(backspace);
    }
    EXPECT_THAT(requests, ElementsAre(2, -1));
}

TEST_F(XkbKeyboard, AllKeyboardsOfAMasterShowItsLeds)
{
    tap(caps_lock);
    std::vector<bool> later_leds;
    const auto later = plug(later_leds);
    tap(caps_lock);
    EXPECT_THAT(leds, ElementsAre(false, true, true, false));
    EXPECT_THAT(later_leds, ElementsAre(true, false));
}

TEST_F(XkbKeyboard, AFloatingSlaveStartsWithItsMastersLocksAndThenKeepsItsOwn)
{
    Device& slave = *input.devices().back();
    tap(caps_lock);
    input.attach(slave, nullptr);
    EXPECT_EQ(slave.keyboard()->state().modifiers.locked, x::mod_mask::lock);
    tap(caps_lock);
    EXPECT_EQ(slave.keyboard()->state().modifiers.locked, 0);
    EXPECT_EQ(input.core_keyboard().keyboard()->state().modifiers.locked, x::mod_mask::lock);
}

} // namespace
} // namespace input
