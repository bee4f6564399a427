#include "input/xkb/compiler/parser.hpp"

#include "input/xkb/compiler/values.hpp"
#include "input/xkb/keymap/derive.hpp"

#include <functional>

#include <fmt/core.h>

namespace input::xkb {
namespace {

constexpr std::string_view state_components[] = {"base", "latched", "locked", "effective", "compat"};
constexpr std::string_view match_names[] = {"NoneOf", "AnyOfOrNone", "AnyOf", "AllOf", "Exactly"};

/// What the text says of one group of a key.
struct GroupText {
    std::string_view type;
    std::vector<Keysym> symbols;
    std::vector<Action> actions;
};

/// The type that XKB's compilers give a group that names none.
std::string_view automatic_type(std::vector<Keysym> symbols)
{
    const std::size_t levels = symbols.size();
    if (levels <= 1)
        return "ONE_LEVEL";
    symbols.resize(4);
    const bool is_letter = is_case_pair(symbols[0], symbols[1]);
    const bool on_keypad = is_keypad(symbols[0]) || is_keypad(symbols[1]);
    if (levels == 2)
        return is_letter ? "ALPHABETIC" : on_keypad ? "KEYPAD" : "TWO_LEVEL";
    if (is_letter)
        return is_case_pair(symbols[2], symbols[3]) ? "FOUR_LEVEL_ALPHABETIC" : "FOUR_LEVEL_SEMIALPHABETIC";
    return on_keypad ? "FOUR_LEVEL_KEYPAD" : "FOUR_LEVEL";
}

/// From "Group2", "Level2" or "2", counting from zero.
int ordinal(std::string_view text, int limit)
{
    const int number = Tokens::to_number(text.substr(std::min(text.size(), text.find_first_of("0123456789"))));
    if (number < 1 || number > limit)
        throw BadKeymap{fmt::format("\"{}\" is beyond the {} that X allows", text, limit)};
    return number - 1;
}

class Parser {
public:
    Parser(std::string_view text, dix::Atoms& atoms) : in_{text}, atoms_{atoms} {}

    Keymap keymap()
    {
        add_canonical_types();
        in_.until("{");
        block([&](std::string_view section) {
            in_.until("{");
            block([&](std::string_view keyword) { statement(section, keyword); });
        });
        for (int index = 0; const std::string_view name : modifiers_.virtuals())
            keymap_.names.virtual_mods[index++] = atoms_.intern(name);
        interpret_keys(keymap_, all_keys);
        return std::move(keymap_);
    }

private:
    /// Calls `read` after the first word of each statement, and skips what it leaves. A key's name is the word "<".
    void block(const std::function<void(std::string_view)>& read)
    {
        in_.expect('{');
        while (!in_.accept('}')) {
            read(in_.accept('<') ? "<" : in_.word());
            in_.until(";");
            in_.expect(';');
        }
    }

    void list(char open, char close, const std::function<void()>& read)
    {
        in_.expect(open);
        while (!in_.accept(close)) {
            read();
            in_.accept(',');
        }
    }

    Tokens& after_equals()
    {
        in_.expect('=');
        return in_;
    }
    std::string_view value() { return after_equals().until(";,\n"); }
    std::string_view subscript() { return in_.enclosed('[', ']'); }

    void statement(std::string_view section, std::string_view keyword)
    {
        if (keyword == "<")
            keycode();
        else if (keyword == "alias")
            alias();
        else if (keyword == "indicator")
            section == "xkb_keycodes" ? indicator_name() : indicator_map();
        else if (keyword == "virtual_modifiers")
            virtual_modifiers();
        else if (keyword == "type")
            type();
        else if (keyword == "interpret" && !in_.accept('.'))
            interpretation();
        else if (keyword == "name")
            group_name();
        else if (keyword == "key")
            key();
        else if (keyword == "modifier_map")
            modifier_map();
    }

    void keycode()
    {
        const std::string_view name = in_.until(">");
        in_.expect('>');
        if (const int code = after_equals().number(); all_keys.contains(code)) {
            keymap_.keys[code].name = key_name(name);
            keys_[name] = &keymap_.keys[code];
        }
    }

    /// Keys beyond X's keycodes are read into a spare one.
    Key& named_key()
    {
        const auto found = keys_.find(in_.enclosed('<', '>'));
        return found == keys_.end() ? spare_key_ = {} : *found->second;
    }

    void alias()
    {
        const KeyName name = key_name(in_.enclosed('<', '>'));
        in_.expect('=');
        if (const Key& real = named_key(); &real != &spare_key_ && keymap_.names.aliases.size() < 255)
            keymap_.names.aliases.push_back({real.name, name});
    }

    void indicator_name()
    {
        const int index = ordinal(in_.word(), indicator_count);
        keymap_.indicators[index].name = atoms_.intern(after_equals().string());
    }

    void indicator_map()
    {
        const x::Atom name = atoms_.intern(in_.string());
        Indicator::Map map{.which_groups = use::use_effective, .which_mods = use::use_effective};
        block([&](std::string_view field) {
            if (field == "whichGroupState")
                map.which_groups = parse_bits(value(), state_components);
            else if (field == "whichModState")
                map.which_mods = parse_bits(value(), state_components);
            else if (field == "groups")
                map.groups = parse_bits(value(), {}) & 0xff;
            else if (field == "modifiers")
                map.mods = modifiers_.parse(value());
            else if (field == "controls")
                map.controls = parse_controls(value());
        });
        map.which_groups = map.groups ? map.which_groups : 0;
        map.which_mods = map.mods != Mods{} ? map.which_mods : 0;
        if (const auto found = std::ranges::find(keymap_.indicators, name, &Indicator::name);
            found != keymap_.indicators.end())
            found->map = map;
    }

    void virtual_modifiers()
    {
        do {
            const auto index = modifiers_.declare(in_.word());
            if (const Bits binding = in_.accept('=') ? modifiers_.parse(in_.until(",;")).real : 0; index)
                keymap_.bindings[*index] |= binding;
        } while (in_.accept(','));
    }

    /// They hold the first four places, and stay as they are here if the text lacks them.
    void add_canonical_types()
    {
        const Mods shift{x::mod_mask::shift};
        const std::vector<x::Atom> two_levels(2);
        keymap_.types = {
            {atoms_.intern("ONE_LEVEL")},
            {atoms_.intern("TWO_LEVEL"), shift, {{shift, 1}}, two_levels},
            {atoms_.intern("ALPHABETIC"),
             {shift.real | x::mod_mask::lock},
             {{shift, 1}, {{x::mod_mask::lock}, 1}},
             two_levels},
            {atoms_.intern("KEYPAD"), shift, {{shift, 1}}, two_levels},
        };
    }

    int type_index(x::Atom name) const
    {
        return std::ranges::find(keymap_.types, name, &KeyType::name) - keymap_.types.begin();
    }

    KeyType::Entry& entry(KeyType& type)
    {
        const Mods mods = modifiers_.parse(subscript());
        const auto found = std::ranges::find(type.entries, mods, &KeyType::Entry::mods);
        return found != type.entries.end() ? *found : type.entries.emplace_back(KeyType::Entry{mods});
    }

    void type()
    {
        KeyType type{.name = atoms_.intern(in_.string()), .level_names = std::vector<x::Atom>(most_levels)};
        int levels = 1;
        block([&](std::string_view field) {
            if (field == "modifiers") {
                type.mods = modifiers_.parse(value());
            } else if (field == "map") {
                int& level = entry(type).level;
                level = ordinal(value(), most_levels);
                levels = std::max(levels, level + 1);
            } else if (field == "preserve") {
                Mods& preserve = entry(type).preserve;
                preserve = modifiers_.parse(value());
            } else if (field == "level_name") {
                x::Atom& name = type.level_names[ordinal(subscript(), most_levels)];
                name = atoms_.intern(after_equals().string());
            }
        });
        type.level_names.resize(levels);
        const int index = type_index(type.name);
        if (index > 254 || type.entries.size() > 255)
            throw BadKeymap{"the key types are more or larger than X allows"};
        keymap_.types.resize(std::max<std::size_t>(keymap_.types.size(), index + 1));
        keymap_.types[index] = std::move(type);
    }

    void interpretation()
    {
        x::xkb::SymInterpret result{.sym = parse_keysym(in_), .virtual_mod = no_virtual_mod};
        in_.expect('+');
        result.match = std::ranges::find(match_names, in_.word()) - match_names;
        result.mods = modifiers_.parse(in_.enclosed('(', ')')).real;
        block([&](std::string_view field) {
            if (field == "virtualModifier")
                result.virtual_mod = modifiers_.declare(value()).value_or(no_virtual_mod);
            else if (field == "useModMapMods" && value() == "level1")
                result.match |= x::xkb::sym_interp_match::level_one_only;
            else if (field == "repeat" && value() == "True")
                result.flags |= interpretation_repeats;
            else if (field == "action")
                result.action.bytes = parse_action(after_equals(), modifiers_).bytes;
        });
        if (Action action{result.action.bytes}; action.is_about_mods()) {
            action.set_mask(action.mods().real);
            result.action.bytes = action.bytes;
        }
        keymap_.interpretations.push_back(result);
    }

    void group_name()
    {
        const int group = ordinal(subscript(), most_groups);
        keymap_.names.groups[group] = atoms_.intern(after_equals().string());
    }

    void key()
    {
        Key& key = named_key();
        std::array<GroupText, most_groups> groups;
        list('{', '}', [&] { key_field(key, groups); });
        for (int index = 0; index < most_groups; ++index)
            if (!groups[index].symbols.empty())
                add_group(key, index, groups[index]);
    }

    void key_field(Key& key, std::array<GroupText, most_groups>& groups)
    {
        // Symbols alone are those of the only group.
        const bool is_bare = Tokens{in_}.accept('[');
        const std::string_view field = is_bare ? "symbols" : in_.word();
        const bool has_group = !is_bare && Tokens{in_}.accept('[');
        GroupText& group = groups[has_group ? ordinal(subscript(), most_groups) : 0];
        in_.accept('=');
        if (field == "symbols") {
            list('[', ']', [&] { group.symbols.push_back(parse_keysym(in_)); });
        } else if (field == "actions") {
            list('[', ']', [&] { group.actions.push_back(parse_action(in_, modifiers_)); });
            key.explicit_parts |= explicit_bit::interpret;
        } else if (field == "type") {
            group.type = in_.string();
            for (GroupText& other : groups)
                other.type = has_group ? other.type : group.type;
        } else if (field == "repeat") {
            key.repeats = in_.word() == "Yes";
            key.explicit_parts |= explicit_bit::auto_repeat;
        } else if (field == "virtualMods") {
            key.modmap.virtuals = modifiers_.parse(in_.until(",\n}")).virtuals;
            key.explicit_parts |= explicit_bit::v_mod_map;
        } else if (field == "groupsClamp") {
            key.groups_wrap = x::xkb::groups_wrap::clamp_into_range;
        } else if (field == "groupsRedirect") {
            key.groups_wrap = x::xkb::groups_wrap::redirect_into_range | ordinal(in_.word(), most_groups) << 4;
        } else {
            in_.until(",}");
        }
    }

    void add_group(Key& key, int index, const GroupText& group)
    {
        int type = type_index(atoms_.find(group.type.empty() ? automatic_type(group.symbols) : group.type));
        if (type == std::ssize(keymap_.types))
            type = KeyType::one_level;
        key.types[index] = type;
        // As with xkbcomp, xmodmap cannot change a type that it could not have chosen, nor a letter's.
        if (!group.type.empty() || type == KeyType::alphabetic || type >= KeyType::canonical_count)
            key.explicit_parts |= explicit_bit::key_type1 << index;

        const std::size_t levels = keymap_.types[type].levels();
        key.reshape(index + 1, std::max<int>(key.width, levels));
        std::copy_n(group.symbols.begin(), std::min(levels, group.symbols.size()), &key.symbols[index * key.width]);
        if (group.actions.empty())
            return;
        key.actions.resize(key.symbols.size());
        std::copy_n(group.actions.begin(), std::min(levels, group.actions.size()), &key.actions[index * key.width]);
    }

    void modifier_map()
    {
        const Bits modifier = modifiers_.parse(in_.word()).real;
        list('{', '}', [&] { named_key().modmap.real |= modifier; });
    }

    Tokens in_;
    dix::Atoms& atoms_;
    Keymap keymap_;
    ModifierNames modifiers_;
    std::unordered_map<std::string_view, Key*> keys_;
    Key spare_key_;
};

} // namespace

Keymap parse_keymap(std::string_view text, dix::Atoms& atoms)
{
    return Parser{text, atoms}.keymap();
}

} // namespace input::xkb
