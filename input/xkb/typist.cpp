#include "input/xkb/typist.hpp"

#include "input/device/source.hpp"
#include "input/input.hpp"
#include "input/xkb/keymap/derive.hpp"

#include <xkbcommon/xkbcommon.h>

namespace input::xkb {
namespace {

/// An attachment of Input, which lists the keycodes that typists have bound, from the least recently typed on.
struct SpareKeys {
    struct Binding {
        int keycode;
        Keysym symbol;
    };

    std::vector<Binding> bindings;
};

/// Returns zero for a keysym that is no printable character, and for the keypad's.
char32_t character_of(Keysym symbol)
{
    const char32_t character = is_keypad(symbol) ? 0 : xkb_keysym_to_utf32(symbol);
    return character < ' ' || character == 0x7f ? 0 : character;
}

Keysym symbol_with(const Keymap& keymap, const Key& key, int group, Bits modifiers)
{
    if (key.groups == 0)
        return no_symbol;
    group = wrap_group(group, key.groups, key.groups_wrap);
    const KeyType& type = keymap.types[key.types[group]];
    const Bits relevant = keymap.mask(type.mods);
    const auto entry = std::ranges::find_if(type.entries, [&](const KeyType::Entry& each) {
        return keymap.is_active(each) && keymap.mask(each.mods) == (modifiers & relevant);
    });
    const Keysym symbol = key.symbol(group, entry == type.entries.end() ? 0 : entry->level);
    // Clients capitalise the keysym themselves if the key's type leaves Lock to them.
    return modifiers & ~relevant & x::mod_mask::lock ? xkb_keysym_to_upper(symbol) : symbol;
}

/// Returns the modifiers that holding the key sets.
Bits modifiers_set_by(const Keymap& keymap, int keycode, int group)
{
    const Action action = keymap.action(keycode, group, 0);
    return action.type() == ActionType::set_mods ? keymap.action_mask(keymap.keys[keycode], action) : 0;
}

Bits third_level_modifiers(const Keymap& keymap, int group)
{
    for (const int keycode : all_keys.indices())
        if (keymap.keys[keycode].symbol(0, 0) == XKB_KEY_ISO_Level3_Shift)
            return modifiers_set_by(keymap, keycode, group);
    return 0;
}

} // namespace

std::optional<std::vector<int>> Typist::keys_that_toggle(Bits modifiers) const
{
    const Keymap& keymap = keyboard_of(slave_)->keymap();
    const KeyboardState state = keyboard_of(slave_)->state();
    Bits to_set = modifiers & ~state.modifiers.effective;
    const Bits to_clear = modifiers & state.modifiers.effective;
    Bits cleared = 0;
    std::vector<int> keys;
    for (const int keycode : all_keys.indices()) {
        const Bits own = modifiers_set_by(keymap, keycode, state.group.effective);
        if (slave_.held[keycode] ? own & to_clear : own != 0 && (own & ~to_set) == 0) {
            keys.push_back(keycode);
            cleared |= own & to_clear;
            to_set &= ~own;
        }
    }
    return to_set == 0 && cleared == to_clear ? std::optional{keys} : std::nullopt;
}

std::optional<Typist::Stroke> Typist::find_stroke(Keysym symbol) const
{
    const Keymap& keymap = keyboard_of(slave_)->keymap();
    const KeyboardState state = keyboard_of(slave_)->state();
    const int group = state.group.effective;
    const char32_t character = character_of(symbol);
    const auto find = [&](Bits modifiers, Bits toggled) -> std::optional<Stroke> {
        for (const int keycode : all_keys.indices()) {
            const Keysym found = symbol_with(keymap, keymap.keys[keycode], group, modifiers ^ toggled);
            if (found == symbol || (character != 0 && character_of(found) == character))
                return Stroke{keycode, toggled};
        }
        return std::nullopt;
    };

    // Shift+Tab and Alt+Print must keep their modifiers, although those give the keys other keysyms.
    const bool is_dead_key = symbol >= XKB_KEY_dead_grave && symbol <= XKB_KEY_dead_longsolidusoverlay;
    if (character == 0 && !is_keypad(symbol) && !is_dead_key)
        if (const auto plain = find(0, 0))
            return plain;
    const Bits shift = x::mod_mask::shift;
    const Bits third_level = third_level_modifiers(keymap, group);
    for (const Bits toggled : {Bits{0}, shift, third_level, shift | third_level})
        if (const auto stroke = find(state.modifiers.effective, toggled); stroke && keys_that_toggle(toggled))
            return stroke;
    return std::nullopt;
}

std::optional<Typist::Stroke> Typist::bind_spare_key(Keysym symbol)
{
    Keyboard& keyboard = *keyboard_of(slave_);
    Keymap keymap = keyboard.keymap();
    auto& bindings = slave_.input.attachments.get<SpareKeys>().bindings;
    // A client may have loaded another keymap since.
    std::erase_if(bindings, [&](const auto& old) { return keymap.keys[old.keycode].symbol(0, 0) != old.symbol; });

    // Toolkits subtract 8 from a keycode, and take zero for no key.
    int keycode = dix::max_keycode;
    while (keycode > dix::min_keycode && keymap.keys[keycode].groups > 0)
        --keycode;
    if (keycode == dix::min_keycode) {
        const auto oldest = std::ranges::find_if(bindings, [&](const auto& old) { return !slave_.held[old.keycode]; });
        if (oldest == bindings.end())
            return std::nullopt;
        keycode = oldest->keycode;
        bindings.erase(oldest);
    }
    // This type consumes Shift and Lock, so that neither changes the character.
    Key& key = keymap.keys[keycode];
    key.reshape(1, 2);
    key.types[0] = KeyType::alphabetic;
    key.symbols = {symbol, symbol};
    interpret_keys(keymap, {keycode, 1});
    keyboard.change_keymap(std::move(keymap));
    bindings.push_back({keycode, symbol});
    return Stroke{keycode};
}

void Typist::flip(int keycode)
{
    press_key(slave_, keycode, !slave_.held[keycode]);
}

void Typist::press(Keysym symbol)
{
    // The server repeats a held key by itself. A keysym has 29 bits.
    if (symbol == no_symbol || symbol >> 29 != 0 || !slave_.enabled || held_.contains(symbol))
        return;
    auto stroke = find_stroke(symbol);
    if (!stroke)
        stroke = bind_spare_key(symbol);
    if (!stroke)
        return;
    const int keycode = stroke->keycode;
    std::ranges::stable_partition(slave_.input.attachments.get<SpareKeys>().bindings,
                                  [&](const auto& binding) { return binding.keycode != keycode; });
    if (std::erase_if(held_, [&](const auto& entry) { return entry.second == keycode; }) > 0)
        press_key(slave_, keycode, false);

    const std::vector<int> modifier_keys = keys_that_toggle(stroke->toggled).value_or(std::vector<int>{});
    for (const int key : modifier_keys)
        flip(key);
    press_key(slave_, keycode, true);
    // If the key stayed down after its modifiers, it would repeat as another character. The source repeats it instead.
    if (modifier_keys.empty())
        held_[symbol] = keycode;
    else
        press_key(slave_, keycode, false);
    for (const int key : modifier_keys | std::views::reverse)
        flip(key);
}

void Typist::release(Keysym symbol)
{
    // A source may name a key by what it gives now, and Shift may have changed since the press.
    auto found = held_.find(symbol);
    if (const auto stroke = found == held_.end() && !held_.empty() ? find_stroke(symbol) : std::nullopt)
        found = std::ranges::find(held_, stroke->keycode, [](const auto& entry) { return entry.second; });
    if (found == held_.end())
        return;
    const int keycode = found->second;
    held_.erase(found);
    press_key(slave_, keycode, false);
}

} // namespace input::xkb
