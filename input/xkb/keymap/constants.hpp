#pragma once

#include "dix/protocol/xkb.hpp"

/// The X Keyboard Extension: keymaps, the state machine that runs on them, and the requests about both.
namespace input::xkb {

// The model uses the protocol's bits as they are.
namespace ax_option = x::xkb::ax_option;
namespace behavior_type = x::xkb::behavior_type;
namespace bool_ctrl = x::xkb::bool_ctrl;
namespace control = x::xkb::control;
namespace event_type = x::xkb::event_type;
namespace explicit_bit = x::xkb::explicit_;
namespace im_flag = x::xkb::im_flag;
namespace map_part = x::xkb::map_part;
namespace name_detail = x::xkb::name_detail;
namespace use = x::xkb::im_mods_which;

using Bits = std::uint32_t;
using Keysym = std::uint32_t;

constexpr Keysym no_symbol = 0;
constexpr int most_groups = 4;
/// Four groups of this many levels still fit the byte that counts a key's actions.
constexpr int most_levels = 63;
constexpr int most_radio_groups = 32;
constexpr int real_mod_count = 8;
constexpr int virtual_mod_count = 16;
constexpr int indicator_count = 32;

/// A modifier definition. Keymap::mask() resolves it to real modifiers.
struct Mods {
    Bits real = 0;
    Bits virtuals = 0;

    bool operator==(const Mods&) const = default;
};

/// Returns `bits`, with those in `affect` taken from `values`.
constexpr Bits merged(Bits bits, Bits affect, Bits values)
{
    return (bits & ~affect) | (values & affect);
}

/// Returns the positions of the set bits, lowest first.
inline std::vector<int> positions(Bits bits)
{
    std::vector<int> found;
    for (; bits; bits &= bits - 1)
        found.push_back(std::countr_zero(bits));
    return found;
}

} // namespace input::xkb
