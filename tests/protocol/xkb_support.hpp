#pragma once

#include "tests/support/client.hpp"

#include <gmock/gmock.h>
#include <xkbcommon/xkbcommon-keysyms.h>

// libxcb has a field of this name.
#define explicit explicit_ // NOLINT
#include <xcb/xkb.h>
#undef explicit

namespace test {

/// evdev's keycodes, by their US labels.
namespace keycode {
constexpr int one = 10, q = 24, control = 37, a = 38, s = 39, d = 40, shift = 50, right_shift = 62, alt = 64, caps = 66,
              num_lock = 77, keypad_5 = 84, keypad_6 = 85, keypad_0 = 90, keypad_dot = 91, right_alt = 108;
}

constexpr int core_keyboard = XCB_XKB_ID_USE_CORE_KBD;

/// Keeps the machine's own keyboard setting out of a test.
inline const Words us_layout{"-xkbmodel", "pc105", "-xkblayout", "us", "-xkboptions", ","};

/// A key or button event, in short.
struct Stroke {
    int code;
    int detail;
    int state = 0;

    bool operator==(const Stroke&) const = default;
    friend void PrintTo(const Stroke& stroke, std::ostream* out)
    {
        *out << "event " << stroke.code << " of " << stroke.detail << " in state " << stroke.state;
    }
};

inline Stroke press(int key, int state = 0)
{
    return {XCB_KEY_PRESS, key, state};
}

inline Stroke release(int key, int state = 0)
{
    return {XCB_KEY_RELEASE, key, state};
}

inline std::vector<Stroke> strokes(const Client& client)
{
    std::vector<Stroke> found;
    for (const Event& event : client.events())
        if (const auto key = event.as<xcb_key_press_event_t>();
            event.code() >= XCB_KEY_PRESS && event.code() <= XCB_BUTTON_RELEASE)
            found.push_back({event.code(), key.detail, key.state});
    return found;
}

/// A server with the US layout, and a client that uses XKB and gets all keys and buttons. No key repeats by accident.
class KeyboardTest : public testing::Test {
protected:
    KeyboardTest()
    {
        EXPECT_TRUE(REPLY(client, xkb_use_extension, 1, 0)->supported);
        client.select(client.root(), XCB_EVENT_MASK_KEY_PRESS | XCB_EVENT_MASK_KEY_RELEASE |
                                         XCB_EVENT_MASK_BUTTON_PRESS | XCB_EVENT_MASK_BUTTON_RELEASE);
        EXPECT_EQ(set_controls(XCB_XKB_BOOL_CTRL_REPEAT_KEYS, [](auto& times) { times.repeatDelay = 65535; }), 0);
    }

    void tap(int key) const
    {
        client.key(key, true);
        client.key(key, false);
    }

    /// Holds one key while another is tapped.
    void chord(int held, int key) const
    {
        client.key(held, true);
        tap(key);
        client.key(held, false);
    }

    std::string run(const Words& command) const
    {
        const Outcome outcome = server.run(command);
        EXPECT_EQ(outcome.status, 0) << command[0] << ": " << outcome.errors;
        return outcome.output;
    }

    /// Has xkbcomp upload the US layout with some further lines of symbols.
    void upload(const std::string& symbols) const
    {
        const TemporaryDirectory directory;
        write_file(directory / "keymap", R"xkb(xkb_keymap { xkb_keycodes { include "evdev" };
            xkb_types { include "complete" }; xkb_compat { include "complete" }; xkb_geometry { include "pc(pc104)" };
            xkb_symbols { include "pc+us" )xkb" +
                                             symbols + "}; };");
        run({"xkbcomp", "-w0", directory / "keymap", server.display()});
    }

    xcb_xkb_get_state_reply_t state() const { return *REPLY(client, xkb_get_state, core_keyboard); }
    xcb_xkb_get_controls_reply_t controls() const { return *REPLY(client, xkb_get_controls, core_keyboard); }
    std::uint32_t leds() const { return REPLY(client, xkb_get_indicator_state, core_keyboard)->state; }

    /// Sets the controls in `which` to what `edit` makes of the current ones. Returns the error.
    int set_controls(std::uint32_t which, const std::function<void(xcb_xkb_get_controls_reply_t&)>& edit) const
    {
        auto c = controls();
        edit(c);
        return ERROR_OF(client, xkb_set_controls, core_keyboard, 0xff, c.internalModsRealMods, 0xff,
                        c.ignoreLockModsRealMods, 0, 0, 0, 0, c.mouseKeysDfltBtn, c.groupsWrap, c.accessXOption, 0x1fff,
                        c.enabledControls, which, c.repeatDelay, c.repeatInterval, c.slowKeysDelay, c.debounceDelay,
                        c.mouseKeysDelay, c.mouseKeysInterval, c.mouseKeysTimeToMax, c.mouseKeysMaxSpeed,
                        c.mouseKeysCurve, c.accessXTimeout, c.accessXTimeoutMask, c.accessXTimeoutValues,
                        c.accessXTimeoutOptionsMask, c.accessXTimeoutOptionsValues, c.perKeyRepeat);
    }

    void enable(std::uint32_t bits) const
    {
        EXPECT_EQ(set_controls(XCB_XKB_CONTROL_CONTROLS_ENABLED, [&](auto& c) { c.enabledControls |= bits; }), 0);
    }

    /// `types` are XCB_XKB_EVENT_TYPE bits.
    void select_xkb(int types) const
    {
        const int parts = types & XCB_XKB_EVENT_TYPE_MAP_NOTIFY ? 0xff : 0;
        EXPECT_EQ(ERROR_OF(client, xkb_select_events, core_keyboard, types, 0, types, parts, parts, nullptr), 0);
    }

    int xkb_event_code() const { return xcb_get_extension_data(client, &xcb_xkb_id)->first_event; }

    /// Takes all events so far, and returns those of one of XKB's types.
    template <class T>
    std::vector<T> xkb_events(int type) const
    {
        std::vector<T> found;
        for (const Event& event : client.events())
            if (event.code() == xkb_event_code() && event.bytes[1] == type)
                found.push_back(event.as<T>());
        return found;
    }

    /// A key's core keysyms, without the NoSymbols at their end.
    std::vector<xcb_keysym_t> core_symbols(int key) const
    {
        const auto reply = REPLY(client, get_keyboard_mapping, key, 1);
        const xcb_keysym_t* first = xcb_get_keyboard_mapping_keysyms(reply.get());
        std::vector<xcb_keysym_t> symbols(first, first + reply->keysyms_per_keycode);
        while (!symbols.empty() && symbols.back() == XCB_NO_SYMBOL)
            symbols.pop_back();
        return symbols;
    }

    Server server{us_layout};
    Client client{server};
};

} // namespace test
