#pragma once

#include "input/xkb/compiler/tokens.hpp"
#include "input/xkb/keymap/action.hpp"

/// These functions parse the values in a keymap's text.
namespace input::xkb {

/// Returns the bits of names joined by '+', where the nth of `names` is bit n. Unknown names are ignored.
Bits parse_bits(std::string_view text, std::span<const std::string_view> names);
Bits parse_controls(std::string_view text);

/// The names of the eight real modifiers, followed by those of the virtual ones in the order of their declaration.
class ModifierNames {
public:
    /// Returns the index of a virtual modifier, declaring it if it is new, or nothing if there is no room for it.
    std::optional<int> declare(std::string_view name);
    std::span<const std::string_view> virtuals() const { return std::span{names_}.subspan(real_mod_count); }
    Mods parse(std::string_view text) const;

private:
    std::vector<std::string_view> names_{"Shift", "Lock", "Control", "Mod1", "Mod2", "Mod3", "Mod4", "Mod5"};
};

/// Reads the keysym of one level. If the level has several, returns the first, because X has room for only one.
Keysym parse_keysym(Tokens& tokens);
Action parse_action(Tokens& tokens, const ModifierNames& modifiers);

} // namespace input::xkb
