#pragma once

#include "input/xkb/compiler/tokens.hpp"
#include "input/xkb/keymap/action.hpp"

/// The values that occur in a keymap's text.
namespace input::xkb {

/// The bits of names joined by '+', where the nth of `names` is bit n. Unknown names count for nothing.
Bits parse_bits(std::string_view text, std::span<const std::string_view> names);
Bits parse_controls(std::string_view text);

/// The eight real modifiers, followed by the virtual ones as they are declared.
class ModifierNames {
public:
    /// The index of a virtual modifier, which is declared if it is new. Nothing if there is no room for it.
    std::optional<int> declare(std::string_view name);
    std::span<const std::string_view> virtuals() const { return std::span{names_}.subspan(real_mod_count); }
    Mods parse(std::string_view text) const;

private:
    std::vector<std::string_view> names_{"Shift", "Lock", "Control", "Mod1", "Mod2", "Mod3", "Mod4", "Mod5"};
};

/// Of several keysyms on one level, X has room for the first.
Keysym parse_keysym(Tokens& tokens);
Action parse_action(Tokens& tokens, const ModifierNames& modifiers);

} // namespace input::xkb
