// These fail if a release of libxkbcommon changes what it tells the server.

#include "input/xkb/compiler/compiler.hpp"

#include <gmock/gmock.h>

namespace input::xkb {
namespace {

TEST(XkbLibrary, TellsTheComponentsThatTheRulesChose)
{
    dix::Atoms atoms;
    const Keymap keymap = compile(Layout{"evdev", "pc105", "us,de", ",nodeadkeys", "ctrl:nocaps"}, atoms);
    for (const auto& [atom, part] : {std::pair{keymap.names.keycodes, "evdev"},
                                     {keymap.names.types, "complete"},
                                     {keymap.names.compat, "complete"},
                                     {keymap.names.symbols, "pc+us+de(nodeadkeys):2"},
                                     {keymap.names.symbols, "ctrl(nocaps)"}}) {
        ASSERT_NE(atom, x::none) << part;
        EXPECT_THAT(std::string{atoms.name(atom)}, testing::HasSubstr(part));
    }
}

TEST(XkbLibrary, KeepsTheTypesAndInterpretationsThatNoKeyUses)
{
    constexpr Keysym level3_latch = 0xfe04; // No key of the US layout has it.
    dix::Atoms atoms;
    const Keymap keymap = compile(Layout{"evdev", "pc105", "us"}, atoms);
    EXPECT_EQ(std::ranges::count(keymap.types, atoms.intern("EIGHT_LEVEL"), &KeyType::name), 1);
    EXPECT_GT(std::ranges::count(keymap.interpretations, level3_latch, &x::xkb::SymInterpret::sym), 0);
}

} // namespace
} // namespace input::xkb
