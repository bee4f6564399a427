#include "input/xkb/keymap/keymap.hpp"

namespace input::xkb {
namespace {

template <class T>
std::vector<T> reshaped(const std::vector<T>& old, int old_width, int groups, int width)
{
    std::vector<T> cells(groups * width);
    for (int index = 0; index < std::ssize(old); ++index)
        if (index / old_width < groups && index % old_width < width)
            cells[index / old_width * width + index % old_width] = old[index];
    return cells;
}

} // namespace

void Range::include(Range other)
{
    if (count == 0) {
        *this = other;
    } else if (other.count > 0) {
        const int last = std::max(end(), other.end());
        first = std::min(first, other.first);
        count = last - first;
    }
}

KeyName key_name(std::string_view text)
{
    KeyName name{};
    text.copy(name.data(), name.size());
    return name;
}

void Key::reshape(int new_groups, int new_width)
{
    symbols = reshaped(symbols, width, new_groups, new_width);
    if (!actions.empty())
        actions = reshaped(actions, width, new_groups, new_width);
    groups = new_groups;
    width = new_width;
}

Bits Keymap::mask(Mods mods) const
{
    Bits real = mods.real;
    for (Bits rest = mods.virtuals; rest; rest &= rest - 1)
        real |= bindings[std::countr_zero(rest)];
    return real;
}

bool Keymap::is_active(const KeyType::Entry& entry) const
{
    return entry.mods.virtuals == 0 || mask({0, entry.mods.virtuals}) != 0;
}

int Keymap::group_count() const
{
    return std::max(1, std::ranges::max_element(keys, {}, &Key::groups)->groups);
}

int Keymap::required_width(const Key& key) const
{
    int width = 0;
    for (int group = 0; group < key.groups; ++group)
        width = std::max(width, levels(key, group));
    return width;
}

Action Keymap::action(int keycode, int group, Bits modifiers) const
{
    const Key& key = keys[keycode];
    if (key.actions.empty())
        return {};
    group = wrap_group(group, key.groups, key.groups_wrap);
    const KeyType& type = types[key.types[group]];
    modifiers &= mask(type.mods);
    const auto entry = std::ranges::find_if(
        type.entries, [&](const KeyType::Entry& each) { return is_active(each) && mask(each.mods) == modifiers; });
    return key.actions[group * key.width + (entry == type.entries.end() ? 0 : entry->level)];
}

Bits Keymap::action_mask(const Key& key, const Action& action) const
{
    return action.has(Action::use_mod_map) ? key.modmap.real : mask(action.mods());
}

int wrap_group(int group, int count, Bits wrap)
{
    if (group >= 0 && group < count)
        return group;
    if (wrap & x::xkb::groups_wrap::redirect_into_range) {
        const int target = wrap >> 4 & 3;
        return target < count ? target : 0;
    }
    if (wrap & x::xkb::groups_wrap::clamp_into_range)
        return std::clamp(group, 0, count - 1);
    return (group % count + count) % count;
}

} // namespace input::xkb
