#pragma once

#include "dix/dispatch/setup_reply.hpp"
#include "input/xkb/keymap/action.hpp"

#include <memory>

namespace input::xkb {

/// Consecutive keycodes, or indices of key types.
struct Range {
    int first = 0;
    int count = 0;

    int end() const { return first + count; }
    bool contains(int index) const { return index >= first && index < end(); }
    bool contains(Range other) const { return other.first >= first && other.end() <= end(); }
    auto indices() const { return std::views::iota(first, end()); }
    /// Extends the range to cover another.
    void include(Range other);
};

/// Every keymap has all the keycodes that the protocol allows.
constexpr Range all_keys{dix::min_keycode, dix::max_keycode - dix::min_keycode + 1};

/// A key type maps modifiers to the levels of a group.
struct KeyType {
    struct Entry {
        Mods mods;
        int level = 0;
        Mods preserve;

        bool operator==(const Entry&) const = default;
    };

    /// Every keymap starts with these types, in this order.
    enum Canonical { one_level, two_level, alphabetic, keypad, canonical_count };

    int levels() const { return static_cast<int>(level_names.size()); }

    x::Atom name = x::none;
    Mods mods;
    std::vector<Entry> entries;
    std::vector<x::Atom> level_names = {x::none};
};

struct Behavior {
    static constexpr Bits permanent = 0x80;
    /// This flag in a radio group's `data` lets all of the group's keys be up.
    static constexpr int allow_none = 0x80;

    Bits type = behavior_type::default_;
    int data = 0;

    bool operator==(const Behavior&) const = default;
};

using KeyName = std::array<char, 4>;

KeyName key_name(std::string_view text);

struct Key {
    Keysym symbol(int group, int level) const
    {
        return group < groups && level < width ? symbols[group * width + level] : no_symbol;
    }
    /// Changes the number of groups and the width. Symbols and actions keep their group and level.
    void reshape(int new_groups, int new_width);

    KeyName name{};
    int groups = 0;
    /// The width is the number of levels in the key's widest group.
    int width = 0;
    /// This says what becomes of a group that the key lacks, in the form that wrap_group() takes.
    Bits groups_wrap = 0;
    std::array<std::uint8_t, most_groups> types{};
    /// There are `width` symbols for each group, and either as many actions or none.
    std::vector<Keysym> symbols;
    std::vector<Action> actions;
    Behavior behavior;
    bool repeats = true;
    /// These parts were set explicitly, and are not derived again when the symbols change.
    Bits explicit_parts = 0;
    /// These are the key's entries in the modifier map and the virtual modifier map.
    Mods modmap;
};

/// A shape that has no primary or no approximating outline has this as its index.
constexpr int no_outline = 0xff;

struct Geometry {
    x::Atom name = x::none;
    int width = 0;
    int height = 0;
    int base_color = 0;
    int label_color = 0;
    x::xkb::CountedString16 label_font;
    std::vector<x::xkb::Property> properties;
    std::vector<x::xkb::CountedString16> colors;
    std::vector<x::xkb::Shape> shapes;
    std::vector<x::xkb::Section> sections;
    std::vector<x::xkb::Doodad> doodads;
    std::vector<x::xkb::KeyAlias> aliases;
};

/// A keymap's geometry has this name until a client uploads one.
constexpr std::string_view standard_geometry_name = "pc(pc105)";

struct Indicator {
    /// The conditions under which the indicator turns on automatically.
    struct Map {
        Bits flags = 0;
        Bits which_groups = 0;
        Bits groups = 0;
        Bits which_mods = 0;
        Mods mods;
        Bits controls = 0;

        bool operator==(const Map&) const = default;
    };

    x::Atom name = x::none;
    Map map;
};

/// These are the flags of a symbol interpretation.
constexpr int interpretation_repeats = 1;
constexpr int interpretation_locks = 2;
constexpr Bits no_virtual_mod = 0xff;

struct Names {
    x::Atom keycodes = x::none;
    x::Atom geometry = x::none;
    x::Atom symbols = x::none;
    x::Atom physical_symbols = x::none;
    x::Atom types = x::none;
    x::Atom compat = x::none;
    std::array<x::Atom, virtual_mod_count> virtual_mods{};
    std::array<x::Atom, most_groups> groups{};
    std::vector<x::xkb::KeyAlias> aliases;
    std::vector<x::Atom> radio_groups;
};

/// The size of the core keyboard mapping.
struct CoreShape {
    /// The core mapping shows the group of a one-group key this many times.
    int copies = 2;
    int width = 4;
};

/// A keyboard description. A request edits a copy and then installs it, so one that fails changes nothing.
struct Keymap {
    /// Returns the real modifiers that a definition stands for.
    Bits mask(Mods mods) const;
    /// Returns false for an entry that has virtual modifiers, none of which is bound. Such an entry is ignored.
    bool is_active(const KeyType::Entry& entry) const;
    /// Returns the largest number of groups that any key has, and at least one.
    int group_count() const;
    int levels(const Key& key, int group) const { return types[key.types[group]].levels(); }
    /// Returns the largest number of levels among the types of the key's groups.
    int required_width(const Key& key) const;

    Action action(int keycode, int group, Bits modifiers) const;
    /// Returns the real modifiers that an action of the key affects.
    Bits action_mask(const Key& key, const Action& action) const;

    std::vector<KeyType> types;
    std::array<Key, dix::max_keycode + 1> keys;
    /// Each virtual modifier is bound to these real modifiers.
    std::array<Bits, virtual_mod_count> bindings{};
    std::vector<x::xkb::SymInterpret> interpretations;
    /// These modifiers stand for each group in the state of clients that do not know XKB.
    std::array<Mods, most_groups> group_compat;
    std::array<Indicator, indicator_count> indicators;
    Bits physical_indicators = 0;
    Names names;
    /// ChangeKeyboardMapping must leave other keys as they were, so it never makes the core mapping smaller.
    CoreShape min_core_shape;
    /// A null geometry stands for the standard one.
    std::shared_ptr<const Geometry> geometry;
};

/// Brings a group into range. `wrap` is a groups_wrap flag, with the group to redirect to in bits 4 and 5.
int wrap_group(int group, int count, Bits wrap);

} // namespace input::xkb
