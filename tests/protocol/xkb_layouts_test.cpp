#include "tests/protocol/xkb_support.hpp"

#include <random>
#include <set>
#include <sstream>

#include <xkbcommon/xkbcommon-x11.h>

// libxkbcommon, compiling by itself, is the reference for what the server says of a layout, but for doubtful letters.
namespace test {
namespace {

using Keymap = os::Handle<xkb_keymap, xkb_keymap_unref>;
using KeyboardState = os::Handle<xkb_state, xkb_state_unref>;

/// Under the sanitizers, every layout would take many minutes.
const int layout_step = is_sanitized() ? 12 : 1;

struct Layout {
    std::string layout;
    std::string variant;
    std::string options;
};

class XkbLayouts : public KeyboardTest {
protected:
    /// Loads a layout into the server, and returns it as libxkbcommon compiles it.
    Keymap load(const Layout& names) const
    {
        run({"setxkbmap", "-layout", names.layout, "-variant", names.variant, "-option", "", "-option", names.options});
        const xkb_rule_names rules{"evdev", "pc105", names.layout.c_str(), names.variant.c_str(),
                                   names.options.c_str()};
        return Keymap{xkb_keymap_new_from_names(context.get(), &rules, XKB_KEYMAP_COMPILE_NO_FLAGS)};
    }

    /// Returns the layout that is loaded, as xkbcomp compiles it.
    Keymap compiled_by_xkbcomp() const
    {
        const TemporaryDirectory directory;
        write_file(directory / "keymap", run({"setxkbmap", "-print"}));
        const std::string text = run({"xkbcomp", "-w0", "-xkb", directory / "keymap", "-"});
        return Keymap{xkb_keymap_new_from_string(context.get(), text.c_str(), XKB_KEYMAP_FORMAT_TEXT_V1,
                                                 XKB_KEYMAP_COMPILE_NO_FLAGS)};
    }

    std::vector<Layout> listed_layouts() const
    {
        std::string listing;
        for (unsigned index = 0; listing.empty() && index < xkb_context_num_include_paths(context.get()); ++index)
            listing = read_file(xkb_context_include_path_get(context.get(), index) + std::string{"/rules/evdev.lst"});
        std::vector<Layout> layouts;
        std::istringstream lines{listing};
        for (std::string line, section; std::getline(lines, line);) {
            std::string first;
            std::string second;
            std::istringstream{line} >> first >> second;
            if (first == "!")
                section = second;
            else if (section == "layout" && !first.empty() && first != "custom") // That one is for users to write.
                layouts.push_back({first});
            else if (section == "variant" && !first.empty())
                layouts.push_back({second.substr(0, second.size() - 1), first});
        }
        return layouts;
    }

    const os::Handle<xkb_context, xkb_context_unref> context{xkb_context_new(XKB_CONTEXT_NO_ENVIRONMENT_NAMES)};
};

xkb_keysym_t symbol_at(xkb_keymap* keymap, int key, unsigned group, unsigned level)
{
    const xkb_keysym_t* symbols = nullptr;
    return xkb_keymap_key_get_syms_by_level(keymap, key, group, level, &symbols) > 0 ? symbols[0] : XKB_KEY_NoSymbol;
}

xkb_level_index_t level_with(int mods, const KeyboardState& state, int key, unsigned group)
{
    xkb_state_update_mask(state.get(), mods, 0, 0, 0, 0, 0);
    return xkb_state_key_get_level(state.get(), key, group);
}

/// Newer releases of libxkbcommon take "ª", which has no other case, for a small letter, and the title-case "ǲ" for a
/// capital, and so let Caps Lock shift their keys. The server does as xkbcomp does.
bool locks_doubtful_letter(xkb_keymap* keymap, int key)
{
    const KeyboardState state{xkb_state_new(keymap)};
    for (unsigned group = 0; group < xkb_keymap_num_layouts_for_key(keymap, key); ++group) {
        const xkb_keysym_t third = symbol_at(keymap, key, group, 2);
        const xkb_keysym_t fourth = symbol_at(keymap, key, group, 3);
        const bool is_plain_pair = xkb_keysym_to_upper(third) != third && xkb_keysym_to_lower(fourth) != fourth &&
                                   xkb_keysym_to_upper(fourth) == fourth;
        if (!is_plain_pair && level_with(0x82, state, key, group) == 3)
            return true;
    }
    return false;
}

/// For each group: the keysym of each level, and then the level that each combination of modifiers gives.
std::vector<std::vector<std::uint32_t>> describe_key(xkb_keymap* keymap, int key)
{
    const KeyboardState state{xkb_state_new(keymap)};
    std::vector<std::vector<std::uint32_t>> groups(xkb_keymap_num_layouts_for_key(keymap, key));
    for (unsigned group = 0; group < groups.size(); ++group) {
        for (unsigned level = 0; level < xkb_keymap_num_levels_for_key(keymap, key, group); ++level)
            groups[group].push_back(symbol_at(keymap, key, group, level));
        for (const int mods : {0x00, 0x01, 0x02, 0x03, 0x10, 0x12, 0x20, 0x22, 0x80, 0x81})
            groups[group].push_back(level_with(mods, state, key, group));
    }
    return groups;
}

/// For each group: the level that Caps Lock and AltGr give, without and with Shift.
std::vector<xkb_level_index_t> levels_with_locked_alt_gr(xkb_keymap* keymap, int key)
{
    const KeyboardState state{xkb_state_new(keymap)};
    std::vector<xkb_level_index_t> levels;
    for (unsigned group = 0; group < xkb_keymap_num_layouts_for_key(keymap, key); ++group)
        for (const int mods : {0x82, 0x83})
            levels.push_back(level_with(mods, state, key, group));
    return levels;
}

TEST_F(XkbLayouts, EveryListedLayoutReachesClientsAsItCompiles)
{
    std::vector<Layout> layouts = listed_layouts();
    ASSERT_GT(layouts.size(), 400);
    layouts.insert(layouts.begin(), {"us,ru,de,gr", ",phonetic,neo,"});
    const int device = xkb_x11_get_core_keyboard_device_id(client);
    for (std::size_t index = 0; index < layouts.size(); index += layout_step) {
        SCOPED_TRACE(layouts[index].layout + "(" + layouts[index].variant + ")");
        const Keymap expected = load(layouts[index]);
        const Keymap served{xkb_x11_keymap_new_from_device(context.get(), client, device, XKB_KEYMAP_COMPILE_NO_FLAGS)};
        ASSERT_TRUE(expected && served);
        Keymap by_xkbcomp;
        for (int key = 8; key <= 255; ++key) {
            const bool is_doubtful = locks_doubtful_letter(expected.get(), key);
            if (is_doubtful && !by_xkbcomp)
                by_xkbcomp = compiled_by_xkbcomp();
            const Keymap& for_locked_alt_gr = is_doubtful ? by_xkbcomp : expected;
            ASSERT_TRUE(for_locked_alt_gr);
            EXPECT_EQ(describe_key(served.get(), key), describe_key(expected.get(), key)) << "key " << key;
            EXPECT_EQ(levels_with_locked_alt_gr(served.get(), key),
                      levels_with_locked_alt_gr(for_locked_alt_gr.get(), key))
                << "key " << key;
        }
    }
}

/// libxkbcommon departs from the specification where keys latch, so these layouts have no such keys.
TEST_F(XkbLayouts, RandomKeysLeaveTheStateThatLibxkbcommonHas)
{
    const Layout layouts[] = {
        {"us"},
        {"de", "neo"},
        {"ca", "multix"},
        {"us,ru", ",", "grp:alt_shift_toggle,grp_led:scroll"},
        {"us,de,fr,ru", ",,,", "grp:caps_toggle,grp:lwin_switch,lv3:menu_switch"},
        {"fr,gr", ",", "caps:shiftlock,grp:ctrl_shift_toggle,altwin:meta_win"},
        {"us", "intl", "shift:both_capslock_cancel,ctrl:swapcaps"},
    };
    constexpr int keys[] = {23, 37, 38, 50, 51, 62, 64, 65, 66, 77, 78, 87, 94, 105, 108, 133, 134, 135};
    constexpr unsigned mouse_keys_led = 1 << 13; // libxkbcommon has no controls.
    std::mt19937 random{4};
    for (const Layout& names : layouts) {
        const Keymap keymap = load(names);
        const KeyboardState expected{xkb_state_new(keymap.get())};
        xcb_xkb_latch_lock_state(client, core_keyboard, 0xff, 0, true, 0, 0, false, 0);
        std::set<int> down;
        for (int step = 0; step < 1000 || !down.empty(); ++step) {
            const bool lets_go = step >= 1000 || random() % 4 < down.size();
            const int key =
                lets_go ? *std::next(down.begin(), random() % down.size()) : keys[random() % std::size(keys)];
            const bool is_press = !down.erase(key) && down.insert(key).second;
            client.key(key, is_press);
            xkb_state_update_key(expected.get(), key, is_press ? XKB_KEY_DOWN : XKB_KEY_UP);

            const auto mods = [&](auto part) {
                return static_cast<int>(xkb_state_serialize_mods(expected.get(), part));
            };
            const auto group = [&](auto part) {
                return static_cast<int>(xkb_state_serialize_layout(expected.get(), part));
            };
            int lit = 0;
            for (unsigned led = 0; led < xkb_keymap_num_leds(keymap.get()); ++led)
                lit |= (xkb_state_led_index_is_active(expected.get(), led) > 0) << led;
            const auto served = state();
            ASSERT_THAT((std::array<int, 8>{served.baseMods, served.latchedMods, served.lockedMods, served.mods,
                                            served.baseGroup, served.lockedGroup, served.group,
                                            static_cast<int>(leds() & ~mouse_keys_led)}),
                        testing::ElementsAre(mods(XKB_STATE_MODS_DEPRESSED), mods(XKB_STATE_MODS_LATCHED),
                                             mods(XKB_STATE_MODS_LOCKED), mods(XKB_STATE_MODS_EFFECTIVE),
                                             group(XKB_STATE_LAYOUT_DEPRESSED), group(XKB_STATE_LAYOUT_LOCKED),
                                             group(XKB_STATE_LAYOUT_EFFECTIVE), lit))
                << names.layout << " " << names.options << ", step " << step << ", key " << key;
        }
    }
}

} // namespace
} // namespace test
