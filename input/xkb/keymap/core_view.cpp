#include "input/xkb/keymap/core_view.hpp"

#include "input/xkb/keymap/derive.hpp"

namespace input::xkb {
namespace {

struct GroupLevel {
    int group;
    int level;
};

using Widths = std::array<int, most_groups>;

/// The core order: G1L1 G1L2 G2L1 G2L2, the further levels of group 1 and of group 2, then groups 3 and 4.
std::vector<GroupLevel> core_order(const Widths& widths)
{
    std::vector<GroupLevel> order{{0, 0}, {0, 1}, {1, 0}, {1, 1}};
    for (int group = 0; group < most_groups; ++group)
        for (int level = group < 2 ? 2 : 0; level < widths[group]; ++level)
            order.push_back({group, level});
    return order;
}

struct Group {
    int type = KeyType::one_level;
    std::vector<Keysym> symbols;

    bool is_empty() const { return std::ranges::count(symbols, no_symbol) == std::ssize(symbols); }
    bool operator==(const Group&) const = default;
};

bool has_explicit_type(const Key& key, int group)
{
    return key.explicit_parts & explicit_bit::key_type1 << group;
}

/// A letter by itself stands for both of its cases.
void expand_letter(std::vector<Keysym>& symbols)
{
    if (const auto cases = core_cases_of(symbols[0]); cases && symbols[1] == no_symbol) {
        symbols[0] = cases->lower;
        symbols[1] = cases->upper;
    }
}

std::vector<Group> divide(const Keymap& keymap, const Key& key, std::span<const Keysym> symbols)
{
    Widths widths{};
    std::vector<Group> groups(most_groups);
    for (int index = 0; index < most_groups; ++index) {
        widths[index] = has_explicit_type(key, index) ? keymap.levels(key, index) : 2;
        groups[index].symbols.resize(std::max(2, widths[index]));
    }
    const std::vector<GroupLevel> order = core_order(widths);
    for (std::size_t index = 0; index < std::min(order.size(), symbols.size()); ++index)
        groups[order[index].group].symbols[order[index].level] = symbols[index];
    for (int index = 0; index < most_groups; ++index) {
        Group& group = groups[index];
        if (widths[index] > 1)
            expand_letter(group.symbols);
        group.type =
            has_explicit_type(key, index) ? key.types[index] : int{canonical_type(group.symbols[0], group.symbols[1])};
        group.symbols.resize(keymap.types[group.type].levels());
    }
    while (!groups.empty() && groups.back().is_empty())
        groups.pop_back();
    return groups;
}

void set_groups(const Keymap& keymap, Key& key, std::span<const Group> groups)
{
    Key shape{.groups = static_cast<int>(groups.size())};
    for (int index = 0; index < shape.groups; ++index)
        shape.types[index] = key.types[index] = groups[index].type;
    key.reshape(shape.groups, keymap.required_width(shape));
    std::ranges::fill(key.symbols, no_symbol);
    for (int index = 0; index < key.groups; ++index)
        std::ranges::copy(groups[index].symbols, &key.symbols[index * key.width]);
}

/// Whether the list is how the key looks in the core mapping, which may cut off the copies of a single group.
bool shows_as(const Keymap& keymap, const Key& key, std::span<const Keysym> symbols, int copies)
{
    std::vector<Keysym> shown = core_symbols(keymap, key, copies);
    const bool is_cut = key.groups == 1 && std::ssize(symbols) >= 2 + std::max(2, key.width);
    std::vector<Keysym> given(symbols.begin(), symbols.end());
    shown.resize(is_cut ? given.size() : std::max(shown.size(), given.size()));
    given.resize(shown.size());
    return shown == given;
}

} // namespace

CoreShape core_shape(const Keymap& keymap)
{
    const int groups = keymap.group_count();
    int width = keymap.min_core_shape.width;
    for (const Key& key : keymap.keys) {
        if (key.groups == 0)
            continue;
        const int first = keymap.levels(key, 0);
        const int own = key.groups == 1 ? first + 2 : static_cast<int>(core_symbols(keymap, key, 0).size());
        width = std::max({width, own, first * groups});
    }
    return {std::max(groups, keymap.min_core_shape.copies), width};
}

std::vector<Keysym> core_symbols(const Keymap& keymap, const Key& key, int copies)
{
    const bool is_copied = key.groups == 1;
    Widths widths{};
    for (int group = 0; group < (is_copied ? copies : key.groups); ++group)
        widths[group] = keymap.levels(key, is_copied ? 0 : group);
    std::vector<Keysym> symbols;
    for (const auto [group, level] : core_order(widths))
        symbols.push_back(level < widths[group] ? key.symbol(is_copied ? 0 : group, level) : no_symbol);
    return symbols;
}

void set_core_symbols(Keymap& keymap, int keycode, std::span<const Keysym> symbols)
{
    // The division loses what the core mapping cannot say, so writing back what was read must not go through it.
    Key& key = keymap.keys[keycode];
    const int copies = keymap.min_core_shape.copies;
    if (shows_as(keymap, key, symbols, copies))
        return;

    std::vector<Group> groups = divide(keymap, key, symbols);
    set_groups(keymap, key, std::span{groups}.first(std::min<std::size_t>(1, groups.size())));
    if (std::ranges::all_of(groups, [&](const Group& group) { return group == groups[0]; }) ||
        shows_as(keymap, key, symbols, copies))
        return;
    if (groups[1].is_empty() && !has_explicit_type(key, 0) && !has_explicit_type(key, 1))
        groups[1] = groups[0];
    set_groups(keymap, key, groups);
}

} // namespace input::xkb
