#include "input/xkb/compiler/compiler.hpp"
#include "input/xkb/compiler/values.hpp"
#include "input/xkb/keymap/derive.hpp"

#include <fmt/core.h>

namespace input::xkb {
namespace {

constexpr std::string_view everything_but_symbols = R"(xkb_keymap {
xkb_keycodes {
    indicator 1 = "Caps Lock";
    indicator 2 = "Num Lock";
};
xkb_types {
    virtual_modifiers NumLock;
    type "KEYPAD" { modifiers= Shift+NumLock; map[Shift]= 2; map[NumLock]= 2; };
};
xkb_compatibility {
    interpret Num_Lock+AnyOf(all) { virtualModifier= NumLock; action= LockMods(modifiers=NumLock); };
    interpret Caps_Lock+AnyOf(all) { action= LockMods(modifiers=Lock); };
    interpret Any+AnyOf(all) { action= SetMods(modifiers=modMapMods,clearLocks); };
    indicator "Caps Lock" { whichModState= locked; modifiers= Lock; };
    indicator "Num Lock" { whichModState= locked; modifiers= NumLock; };
};
};)";

/// The evdev keys from Escape on, each with one keysym or two.
constexpr int first_keycode = 9;
constexpr std::string_view symbols = R"(
    Escape 1/exclam 2/at 3/numbersign 4/dollar 5/percent 6/asciicircum 7/ampersand 8/asterisk 9/parenleft
    0/parenright minus/underscore equal/plus BackSpace
    Tab/ISO_Left_Tab q/Q w/W e/E r/R t/T y/Y u/U i/I o/O p/P bracketleft/braceleft bracketright/braceright Return
    Control_L a/A s/S d/D f/F g/G h/H j/J k/K l/L semicolon/colon apostrophe/quotedbl grave/asciitilde
    Shift_L backslash/bar z/Z x/X c/C v/V b/B n/N m/M comma/less period/greater slash/question Shift_R
    KP_Multiply Alt_L/Meta_L space Caps_Lock F1 F2 F3 F4 F5 F6 F7 F8 F9 F10 Num_Lock Scroll_Lock
    KP_Home/KP_7 KP_Up/KP_8 KP_Prior/KP_9 KP_Subtract KP_Left/KP_4 KP_Begin/KP_5 KP_Right/KP_6 KP_Add
    KP_End/KP_1 KP_Down/KP_2 KP_Next/KP_3 KP_Insert/KP_0 KP_Delete/KP_Decimal NoSymbol NoSymbol less/greater F11 F12
    NoSymbol NoSymbol NoSymbol NoSymbol NoSymbol NoSymbol NoSymbol KP_Enter Control_R KP_Divide Print Alt_R/Meta_R
    Linefeed Home Up Prior Left Right End Down Next Insert Delete
    NoSymbol NoSymbol NoSymbol NoSymbol NoSymbol KP_Equal NoSymbol Pause NoSymbol NoSymbol NoSymbol NoSymbol NoSymbol
    Super_L Super_R Menu;)";

constexpr std::pair<int, Bits> modifier_keys[] = {
    {50, x::mod_mask::shift},    {62, x::mod_mask::shift}, {66, x::mod_mask::lock}, {37, x::mod_mask::control},
    {105, x::mod_mask::control}, {64, x::mod_mask::n1},    {108, x::mod_mask::n1},  {77, x::mod_mask::n2},
    {133, x::mod_mask::n4},      {134, x::mod_mask::n4},
};

} // namespace

Keymap built_in_keymap(dix::Atoms& atoms)
{
    Keymap keymap = parse_keymap(everything_but_symbols, atoms);
    Tokens in{symbols};
    for (int keycode = first_keycode; !in.accept(';'); ++keycode) {
        const Keysym first = parse_keysym(in);
        const Keysym second = in.accept('/') ? parse_keysym(in) : no_symbol;
        Key& key = keymap.keys[keycode];
        key = {.name = key_name(fmt::format("I{}", keycode)), .groups = 1, .width = 2, .symbols = {first, second}};
        key.types[0] = canonical_type(first, second);
        key.reshape(first == no_symbol ? 0 : 1, first == no_symbol ? 0 : keymap.required_width(key));
    }
    for (const auto& [keycode, modifier] : modifier_keys)
        keymap.keys[keycode].modmap.real = modifier;
    interpret_keys(keymap, all_keys);
    Names& names = keymap.names;
    names.keycodes = names.types = names.compat = names.symbols = names.physical_symbols = atoms.intern("built-in");
    names.groups[0] = atoms.intern("English (US)");
    names.geometry = atoms.intern(standard_geometry_name);
    return keymap;
}

} // namespace input::xkb
