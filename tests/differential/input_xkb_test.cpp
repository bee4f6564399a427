#include "tests/differential/input_probe.hpp"
#include "tests/differential/steps.hpp"

#include <set>

#include <gtest/gtest.h>

namespace test::xkb_probes {
namespace {

constexpr int core = XCB_XKB_ID_USE_CORE_KBD;
constexpr int default_class = XCB_XKB_LED_CLASS_DFLT_XI_CLASS;
constexpr int default_id = XCB_XKB_ID_DFLT_XI_ID;
constexpr int all_events = 0xfff;
constexpr int missing_device = 99;
constexpr int control = 37, shift = 50, alt = 64, caps = 66, num_lock = 77, spare = 200;

/// Returns a new client that selects some of XKB's events, with all their details.
const Client& listener(InputProbe& probe, int events)
{
    const Client& client = probe.connect_modern();
    const int parts = events & XCB_XKB_EVENT_TYPE_MAP_NOTIFY ? 0xff : 0;
    PROBE(probe, client, xkb_select_events, core, events, 0, events, parts, parts, nullptr);
    return client;
}

using Controls = xcb_xkb_get_controls_reply_t;

/// Sets the controls in `which` to what `edit` makes of the current ones.
void change_controls(InputProbe& probe, const Client& client, std::uint32_t which, void (*edit)(Controls&))
{
    Controls c = *REPLY(client, xkb_get_controls, core);
    edit(c);
    const xcb_void_cookie_t cookie = xcb_xkb_set_controls(
        client, core, 0xff, c.internalModsRealMods, 0xff, c.ignoreLockModsRealMods, 0, 0, 0, 0, c.mouseKeysDfltBtn,
        c.groupsWrap, c.accessXOption, 0x1fff, c.enabledControls, which, c.repeatDelay, c.repeatInterval,
        c.slowKeysDelay, c.debounceDelay, c.mouseKeysDelay, c.mouseKeysInterval, c.mouseKeysTimeToMax,
        c.mouseKeysMaxSpeed, c.mouseKeysCurve, c.accessXTimeout, c.accessXTimeoutMask, c.accessXTimeoutValues,
        c.accessXTimeoutOptionsMask, c.accessXTimeoutOptionsValues, c.perKeyRepeat);
    probe.note(fmt::format("xkb_set_controls({:#x})", which), client, cookie);
    PROBE(probe, client, xkb_get_controls, core);
}

/// `range` is the first item and the count for every part in `partial`.
InputProbe::Entry& get_map(InputProbe& probe, const Client& client, int full, int partial = 0,
                           std::pair<int, int> range = {})
{
    const auto [first, count] = range;
    return PROBE(probe, client, xkb_get_map, core, full, partial, first, count, first, count, first, count, first,
                 count, 5, first, count, first, count, first, count);
}

TEST(Xkb, DevicesAndVersions)
{
    InputProbe::expect_same([](InputProbe& probe) {
        for (const auto& [major, minor] : {std::pair{1, 0}, {1, 5}, {0, 65}, {0, 1}, {2, 0}}) {
            const Client& client = probe.connect();
            PROBE(probe, client, xkb_use_extension, major, minor);
            PROBE(probe, client, xkb_get_state, core);
        }
        const Client& client = probe.connect_modern();
        for (const int device : {core, int{XCB_XKB_ID_USE_CORE_PTR}, 2, 3, 4, 5, 6, 7, missing_device}) {
            PROBE(probe, client, xkb_get_state, device);
            PROBE(probe, client, xkb_get_controls, device);
            PROBE(probe, client, xkb_get_indicator_state, device);
        }
        for (const int device : {2, 3, 4, 5, missing_device})
            for (const int wanted : {0, int{XCB_XKB_XI_FEATURE_BUTTON_ACTIONS}})
                PROBE(probe, client, xkb_get_device_info, device, wanted, true, 0, 0, default_class, default_id);
        PROBE(probe, client, xkb_get_device_info, 2, XCB_XKB_XI_FEATURE_BUTTON_ACTIONS, false, 9, 5, 0, 0);
        // The atoms of the indicators' names are not aligned to words, so they cannot be compared.
        PROBE(probe, client, xkb_get_device_info, core, XCB_XKB_XI_FEATURE_INDICATOR_STATE, true, 0, 0, default_class,
              default_id)
            .ignore(76, 14 * sizeof(xcb_atom_t));
    });
}

TEST(Xkb, TheKeymap)
{
    InputProbe::expect_same([](InputProbe& probe) {
        const Client& client = listener(probe, all_events);
        for (const std::string layout : {"us", "de", "ru"}) {
            probe.run("setxkbmap -option '' " + layout);
            // libxkbcommon leaves out the entries of types that give the first level, which mean the same as none.
            get_map(probe, client, 0xff & ~XCB_XKB_MAP_PART_KEY_TYPES);
            get_map(probe, client, 0, XCB_XKB_MAP_PART_KEY_TYPES, {0, 12});
            // Xvfb forgets the name of the geometry when it loads a keymap.
            for (int bit = 0; bit < 15; ++bit)
                PROBE(probe, client, xkb_get_names, core, 1 << bit & ~XCB_XKB_NAME_DETAIL_GEOMETRY);
            PROBE(probe, client, xkb_get_compat_map, core, 0xf, true, 0, 0);
            PROBE(probe, client, xkb_get_indicator_map, core, ~0U);
            probe.run("xmodmap -pke -pm; setxkbmap -query; setxkbmap -print");
            probe.run("xkbcomp -w0 $DISPLAY - | sed '/= Level1;/d; /^xkb_geometry/,$d'");
        }
        for (const auto& range : {std::pair{38, 30}, {0, 0}, {255, 2}})
            get_map(probe, client, 0, 0xff & ~XCB_XKB_MAP_PART_KEY_TYPES, range);
        get_map(probe, client, XCB_XKB_MAP_PART_KEY_SYMS, XCB_XKB_MAP_PART_KEY_SYMS, {38, 1});
        get_map(probe, client, 0x100);
        for (const int first : {1, 1000})
            PROBE(probe, client, xkb_get_compat_map, core, 2, false, first, 2);
    });
}

TEST(Xkb, KeyboardsByName)
{
    InputProbe::expect_same([](InputProbe& probe) {
        const Client& client = listener(probe, all_events);
        const auto ask = [&](std::uint8_t want, bool load, const std::string& symbols) {
            InputProbe::Bytes body{0, 1, 0, 0, want, 0, load, 0};
            for (const std::string& name : Words{"", "evdev", "complete", "complete", symbols, "pc(pc105)"}) {
                body.push_back(name.size());
                body.insert(body.end(), name.begin(), name.end());
            }
            // Xvfb's `found` is in the bits of xkbcomp's file format, not in the protocol's.
            probe.ask_raw(client, xcb_xkb_id, XCB_XKB_GET_KBD_BY_NAME, body).cut(32).ignore(12, 2);
        };
        for (const int want : {0x01, 0x02, 0x04, 0x08, 0x10, 0x20, 0x40, 0xff})
            ask(want, false, "pc+de");
        ask(0, true, "pc+fr");
        get_map(probe, client, XCB_XKB_MAP_PART_KEY_SYMS);
    });
}

TEST(Xkb, WhoHearsOfAnotherKeymap)
{
    InputProbe::expect_same([](InputProbe& probe) {
        const Client& plain = probe.connect();
        for (const int events :
             {all_events, 1 << XCB_XKB_NEW_KEYBOARD_NOTIFY, 1 << XCB_XKB_MAP_NOTIFY, 1 << XCB_XKB_STATE_NOTIFY})
            listener(probe, events);
        for (const xcb_keysym_t symbol : {0x61, 0xffe1, 0})
            PROBE(probe, plain, change_keyboard_mapping, 1, spare, 1, &symbol);
        PROBE(probe, plain, change_keyboard_mapping, 0, spare, 1, nullptr);
        probe.run("xset -r 38");
        probe.run("setxkbmap -option '' -option caps:backspace de");
        PROBE(probe, plain, get_keyboard_control);
    });
}

TEST(Xkb, Controls)
{
    InputProbe::expect_same([](InputProbe& probe) {
        const Client& client = listener(probe, all_events);
        const std::pair<std::uint32_t, void (*)(Controls&)> changes[] = {
            {0xf80001ff, [](Controls&) {}},
            {XCB_XKB_BOOL_CTRL_REPEAT_KEYS, [](Controls& c) { c.repeatInterval = 20; }},
            {XCB_XKB_BOOL_CTRL_REPEAT_KEYS, [](Controls& c) { c.repeatInterval = 0; }},
            {XCB_XKB_BOOL_CTRL_SLOW_KEYS, [](Controls& c) { c.slowKeysDelay = 5; }},
            {XCB_XKB_BOOL_CTRL_BOUNCE_KEYS, [](Controls& c) { c.debounceDelay = 5; }},
            {XCB_XKB_BOOL_CTRL_STICKY_KEYS, [](Controls& c) { c.accessXOption = XCB_XKB_AX_OPTION_TWO_KEYS; }},
            {XCB_XKB_BOOL_CTRL_MOUSE_KEYS, [](Controls& c) { c.mouseKeysDfltBtn = 0; }},
            {XCB_XKB_BOOL_CTRL_MOUSE_KEYS, [](Controls& c) { c.mouseKeysDfltBtn = 99; }},
            {XCB_XKB_BOOL_CTRL_MOUSE_KEYS_ACCEL, [](Controls& c) { c.mouseKeysDelay = 9; }},
            {XCB_XKB_BOOL_CTRL_MOUSE_KEYS_ACCEL, [](Controls& c) { c.mouseKeysCurve = 9; }},
            {XCB_XKB_BOOL_CTRL_ACCESS_X_KEYS, [](Controls& c) { c.accessXOption = 3; }},
            {XCB_XKB_BOOL_CTRL_ACCESS_X_TIMEOUT_MASK, [](Controls& c) { c.accessXTimeout = 500; }},
            {XCB_XKB_BOOL_CTRL_ACCESS_X_FEEDBACK_MASK, [](Controls& c) { c.accessXOption = 0; }},
            {XCB_XKB_CONTROL_GROUPS_WRAP, [](Controls& c) { c.groupsWrap = 0x40; }},
            {XCB_XKB_CONTROL_GROUPS_WRAP, [](Controls& c) { c.groupsWrap = 0xc0; }},
            {XCB_XKB_CONTROL_INTERNAL_MODS, [](Controls& c) { c.internalModsRealMods = 4; }},
            {XCB_XKB_CONTROL_IGNORE_LOCK_MODS, [](Controls& c) { c.ignoreLockModsRealMods = 2; }},
            {XCB_XKB_CONTROL_PER_KEY_REPEAT, [](Controls& c) { c.perKeyRepeat[5] = 0; }},
            {XCB_XKB_CONTROL_CONTROLS_ENABLED, [](Controls& c) { c.enabledControls |= XCB_XKB_BOOL_CTRL_MOUSE_KEYS; }},
            {XCB_XKB_CONTROL_CONTROLS_ENABLED, [](Controls& c) { c.enabledControls = 0; }},
            {1 << 20, [](Controls&) {}},
        };
        for (const auto& [which, edit] : changes)
            change_controls(probe, client, which, edit);
        // Xvfb's reply names no device.
        for (const auto& [change, value] : {std::pair{0, 0}, {31, 31}, {1, 2}, {32, 0}, {4, 0}})
            PROBE(probe, client, xkb_per_client_flags, core, change, value, 3, 3, 1).ignore(1, 1);
    });
}

TEST(Xkb, Bells)
{
    InputProbe::expect_same([](InputProbe& probe) {
        const Client& client = listener(probe, all_events);
        for (const int percent : {0, 50, -50, 101}) {
            PROBE(probe, client, bell, percent);
            PROBE(probe, client, xkb_bell, core, default_class, default_id, percent, false, false, 0, 0, 0, 0);
        }
        for (const int pitch : {100, -1, -2})
            PROBE(probe, client, xkb_bell, core, 0, 0, 0, false, false, pitch, pitch, 0, 0);
        for (const int kind : {1, 2, 3})
            PROBE(probe, client, xkb_bell, core, 0, 0, 0, kind & 1, kind >> 1, 0, 0, 0, 0);
        for (const xcb_window_t window : {client.root(), client.new_id()})
            PROBE(probe, client, xkb_bell, core, 0, 0, 0, false, false, 0, 0, XCB_ATOM_NOTICE, window);
        PROBE(probe, client, xkb_bell, core, 0, 0, 0, false, false, 0, 0, 99999, 0);
        PROBE(probe, client, xkb_bell, core, 5, 0, 0, false, false, 0, 0, 0, 0);
        PROBE(probe, client, xkb_bell, core, 0, 3, 0, false, false, 0, 0, 0, 0);
    });
}

TEST(Xkb, Indicators)
{
    InputProbe::expect_same([](InputProbe& probe) {
        // Xvfb tells of an indicator's name whenever it is set, changed or not, so those events are left out.
        const Client& client = listener(
            probe, all_events & ~(XCB_XKB_EVENT_TYPE_NAMES_NOTIFY | XCB_XKB_EVENT_TYPE_EXTENSION_DEVICE_NOTIFY));
        for (const char* name : {"Caps Lock", "Scroll Lock", "Mouse Keys", "Group 2", "Mine"}) {
            const xcb_atom_t atom = client.atom(name);
            for (const bool on : {true, false}) {
                PROBE(probe, client, xkb_get_named_indicator, core, default_class, default_id, atom);
                PROBE(probe, client, xkb_set_named_indicator, core, default_class, default_id, atom, true, on, false,
                      false, 0, 0, 0, 0, 0, 0, 0);
            }
        }
        PROBE(probe, client, xkb_get_named_indicator, core, default_class, default_id, XCB_NONE);
        PROBE(probe, client, xkb_set_named_indicator, core, default_class, default_id, client.atom("Shifted"), false,
              false, true, true, 0, 0, 0, XCB_XKB_IM_MODS_WHICH_USE_EFFECTIVE, XCB_MOD_MASK_SHIFT, 0, 0);
        const xcb_xkb_indicator_map_t map{.whichMods = XCB_XKB_IM_MODS_WHICH_USE_BASE, .mods = 4, .realMods = 4};
        PROBE(probe, client, xkb_set_indicator_map, core, 1 << 20, &map);
        PROBE(probe, client, xkb_get_indicator_map, core, ~0U);
        for (const int key : {shift, control, caps, num_lock})
            probe.tap(key);
        probe.run("xset led 3; xset q | sed '/^Screen Saver/,$d'");
    });
}

TEST(Xkb, SettingPartsOfTheKeymap)
{
    InputProbe::expect_same([](InputProbe& probe) {
        const Client& client = listener(probe, all_events);
        const auto set_symbols = [&](std::uint8_t type, std::uint8_t width) {
            const std::array<std::uint8_t, 16> key{type, 0, 0, 0, 1, width, 2, 0, 'x', 0, 0, 0, 'y'};
            PROBE(probe, client, xkb_set_map, core, XCB_XKB_MAP_PART_KEY_SYMS, 0, 8, 255, 0, 0, key_a, 1, 2, 0, 0, 0, 0,
                  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, key.data());
            get_map(probe, client, 0, XCB_XKB_MAP_PART_KEY_SYMS, {key_a, 1});
        };
        set_symbols(200, 2);
        set_symbols(0, 2);
        set_symbols(1, 2);

        const xcb_atom_t name = client.atom("Mine");
        for (const int type : {1, 5})
            PROBE(probe, client, xkb_set_names, core, 0, XCB_XKB_NAME_DETAIL_KEY_TYPE_NAMES, type, 1, 0, 0, 0, 0, 0, 0,
                  0, 0, 0, &name);
        PROBE(probe, client, xkb_set_names, core, 0, XCB_XKB_NAME_DETAIL_INDICATOR_NAMES, 0, 0, 0, 0, 1 << 21, 0, 0, 0,
              0, 0, 0, &name);
        PROBE(probe, client, xkb_set_names, core, 0, XCB_XKB_NAME_DETAIL_KEY_NAMES, 0, 0, 0, 0, 0, 0, 0, spare, 1, 0, 0,
              "ABCD");
        PROBE(probe, client, xkb_get_names, core, 0x3fff);
        const xcb_xkb_mod_def_t group{4, 4, 0};
        PROBE(probe, client, xkb_set_compat_map, core, false, false, 2, 0, 0, nullptr, &group);
        PROBE(probe, client, xkb_get_compat_map, core, 0xf, false, 0, 0);
    });
}

TEST(Xkb, RandomKeysAndLocks)
{
    InputProbe::expect_same([](InputProbe& probe) {
        const Client& client = listener(probe, all_events);
        const Client& plain = probe.connect();
        probe.run("setxkbmap -option '' -option grp:alt_shift_toggle,grp:switch us,ru,de");
        client.select(client.root(), XCB_EVENT_MASK_KEY_PRESS | XCB_EVENT_MASK_KEY_RELEASE);
        // When one event goes to both clients, Xvfb gives both the state that is meant for the one without XKB.
        plain.select(plain.root(), XCB_EVENT_MASK_BUTTON_RELEASE);
        Random random{1};
        std::set<int> held;
        for (int round = 0; round < 600; ++round) {
            const int key =
                held.size() > 1 ? *held.begin() : random.pick({key_a, shift, control, alt, caps, num_lock, 108});
            probe.fake(held.erase(key) == 0 && held.insert(key).second ? XCB_KEY_PRESS : XCB_KEY_RELEASE, key);
            if (random.one_in(8))
                probe.click(1);
            if (random.one_in(8))
                PROBE(probe, client, xkb_latch_lock_state, core, 0x12, random.some_of(0x12), random.one_in(2),
                      random.between(0, 3), 0, false, 0);
            if (random.one_in(8))
                PROBE(probe, plain, query_pointer, plain.root());
        }
    });
}

TEST(Xkb, LatchedGroupsAddUp)
{
    InputProbe::expect_same([](InputProbe& probe) {
        const Client& client = listener(probe, all_events);
        probe.run("setxkbmap -option '' us,ru,de");
        for (int round = 0; round < 2; ++round)
            PROBE(probe, client, xkb_latch_lock_state, core, 0, 0, false, 0, 0, true, 1);
        probe.tap(key_a);
        PROBE(probe, client, xkb_latch_lock_state, core, 1, 2, false, 0, 0, false, 0);
    });
}

TEST(Xkb, TheStateThatGrabsReport)
{
    InputProbe::expect_same([](InputProbe& probe) {
        constexpr int async = XCB_GRAB_MODE_ASYNC;
        constexpr int clicks = XCB_EVENT_MASK_BUTTON_PRESS | XCB_EVENT_MASK_BUTTON_RELEASE;
        probe.run("setxkbmap -option '' us,de");
        const Client& modern = probe.connect_modern();
        const Client& plain = probe.connect();
        const auto type_under_grabs_of = [&](const Client& client) {
            const xcb_window_t root = client.root();
            PROBE(probe, client, grab_key, false, root, XCB_MOD_MASK_2, key_a, async, async);
            PROBE(probe, client, grab_button, false, root, clicks, async, async, 0, 0, 1, XCB_MOD_MASK_2);
            probe.tap(key_a);
            probe.click(1);
            PROBE(probe, client, ungrab_key, key_a, root, XCB_MOD_MASK_ANY);
            PROBE(probe, client, ungrab_button, 1, root, XCB_MOD_MASK_ANY);
            PROBE(probe, client, grab_keyboard, false, root, XCB_CURRENT_TIME, async, async);
            probe.tap(key_a);
            PROBE(probe, client, ungrab_keyboard, XCB_CURRENT_TIME);
        };
        change_controls(probe, modern, XCB_XKB_CONTROL_IGNORE_LOCK_MODS,
                        [](Controls& c) { c.ignoreLockModsRealMods = XCB_MOD_MASK_LOCK; });
        PROBE(probe, modern, xkb_latch_lock_state, core, 0x12, 0x12, true, 1, 0, false, 0);
        for (int round = 0; round < 2; ++round) {
            type_under_grabs_of(plain);
            for (const int flags : {0, 2, 8, 10}) {
                REPLY(modern, xkb_per_client_flags, core, 10, flags, 0, 0, 0);
                type_under_grabs_of(modern);
            }
            change_controls(probe, modern, XCB_XKB_CONTROL_CONTROLS_ENABLED,
                            [](Controls& c) { c.enabledControls ^= XCB_XKB_BOOL_CTRL_IGNORE_GROUP_LOCK_MASK; });
            // Xvfb works the state out again only when a modifier changes.
            probe.tap(shift);
        }
    });
}

TEST(Xkb, StickyKeysAndMouseKeys)
{
    InputProbe::expect_same([](InputProbe& probe) {
        constexpr int keypad_5 = 84, keypad_6 = 85, keypad_0 = 90, keypad_dot = 91;
        const Client& client = probe.connect_modern();
        client.select(client.root(), 0x4f); // Keys, buttons and motion.
        change_controls(probe, client, XCB_XKB_CONTROL_CONTROLS_ENABLED, [](Controls& c) {
            c.enabledControls = XCB_XKB_BOOL_CTRL_STICKY_KEYS | XCB_XKB_BOOL_CTRL_MOUSE_KEYS;
        });
        for (const int key : {shift, key_a, key_a, shift, shift, key_a, key_a, shift, key_a, control, alt, key_a,
                              keypad_6, keypad_5, keypad_0, keypad_6, keypad_dot}) {
            probe.tap(key);
            PROBE(probe, client, query_pointer, client.root());
        }
    });
}

} // namespace
} // namespace test::xkb_probes
