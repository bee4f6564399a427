#include "input/xkb/keymap/derive.hpp"
#include "input/xkb/requests/requests.hpp"

namespace input::xkb {
namespace {

using x::xkb::SetMap;

void set_type(KeyType& type, int index, const x::xkb::SetKeyType& given)
{
    const bool is_canonical = index < KeyType::canonical_count;
    if (given.num_levels < 1 || given.num_levels > most_levels ||
        (is_canonical && given.num_levels != (index == KeyType::one_level ? 1 : 2)))
        throw x::BadValue{given.num_levels};
    type.mods = {given.real_mods, given.virtual_mods};
    type.level_names.resize(given.num_levels);
    type.entries.clear();
    for (const x::xkb::KTSetMapEntry& entry : given.entries) {
        if (entry.level >= given.num_levels || (entry.real_mods & ~given.real_mods) ||
            (entry.virtual_mods & ~given.virtual_mods))
            throw x::BadMatch{};
        type.entries.push_back({{entry.real_mods, entry.virtual_mods}, entry.level});
    }
    for (int at = 0; const x::xkb::KTSetMapEntry& preserve : given.preserve_entries)
        type.entries[at++].preserve = {preserve.real_mods, preserve.virtual_mods};
}

void set_types(Keymap& keymap, const SetMap& request, Range range)
{
    const bool resizes = request.flags & x::xkb::set_map_flags::resize_types;
    const int count = resizes ? range.end() : std::max<int>(range.end(), keymap.types.size());
    if (range.first > std::ssize(keymap.types) || count < KeyType::canonical_count || count > 255)
        throw x::BadValue{range.first};
    keymap.types.resize(count);
    for (const int index : range.indices())
        set_type(keymap.types[index], index, request.values.types[index - range.first]);

    for (Key& key : keymap.keys) {
        for (int group = 0; group < most_groups; ++group)
            if (key.types[group] >= count)
                key.types[group] = canonical_type(key.symbol(group, 0), key.symbol(group, 1));
        key.reshape(key.groups, keymap.required_width(key));
    }
}

void set_symbols(const Keymap& keymap, Key& key, const x::xkb::KeySymMap& given)
{
    const int groups = given.group_info & 0xf;
    if (groups > most_groups || std::ssize(given.syms) != groups * given.width)
        throw x::BadValue{given.group_info};
    for (int group = 0; group < most_groups; ++group) {
        const bool exists = given.kt_index[group] < keymap.types.size();
        if (!exists && group < groups)
            throw x::BadValue{given.kt_index[group]};
        key.types[group] = exists ? given.kt_index[group] : 0;
    }
    key.reshape(groups, groups > 0 ? given.width : 0);
    if (key.width != keymap.required_width(key))
        throw x::BadValue{given.width};
    key.groups_wrap = given.group_info & 0xf0;
    key.symbols = given.syms;
}

void set_actions(Keymap& keymap, const SetMap::Values& values, Range keycodes)
{
    std::size_t next = 0;
    for (const int keycode : keycodes.indices()) {
        Key& key = keymap.keys[keycode];
        const std::size_t count = values.actions_count[keycode - keycodes.first];
        if ((count != 0 && count != key.symbols.size()) || next + count > values.actions.size())
            throw x::BadMatch{};
        key.actions.resize(count);
        for (Action& action : key.actions)
            action.bytes = values.actions[next++].bytes;
    }
}

Behavior checked_behavior(const x::xkb::SetBehavior& given)
{
    const Behavior behavior{given.behavior.bytes[0], given.behavior.bytes[1]};
    const bool is_overlay = behavior.type == behavior_type::overlay1 || behavior.type == behavior_type::overlay2;
    if ((behavior.type & Behavior::permanent) || (is_overlay && !all_keys.contains(behavior.data)) ||
        (behavior.type == behavior_type::radio_group && (behavior.data & ~Behavior::allow_none) >= most_radio_groups))
        throw x::BadValue{given.keycode};
    return behavior;
}

/// For the parts that list only the keys that have something. `field` finds the part in a key.
void set_sparse(Keymap& keymap, Range keycodes, const auto& entries, auto field, auto value_of)
{
    for (const int keycode : keycodes.indices())
        std::invoke(field, keymap.keys[keycode]) = {};
    for (const auto entry : entries) {
        if (!keycodes.contains(entry.keycode))
            throw x::BadValue{entry.keycode};
        std::invoke(field, keymap.keys[entry.keycode]) = std::invoke(value_of, entry);
    }
}

MapParts checked_parts(const SetMap& request)
{
    MapParts parts;
    for (const auto& [part, range] :
         {std::pair{map_part::key_syms, Range{request.first_key_sym, request.n_key_syms}},
          {map_part::key_actions, {request.first_key_action, request.n_key_actions}},
          {map_part::key_behaviors, {request.first_key_behavior, request.n_key_behaviors}},
          {map_part::explicit_components, {request.first_key_explicit, request.n_key_explicit}},
          {map_part::modifier_map, {request.first_mod_map_key, request.n_mod_map_keys}},
          {map_part::virtual_mod_map, {request.first_v_mod_map_key, request.n_v_mod_map_keys}}}) {
        if (!(request.present & part) || range.count == 0)
            continue;
        if (!all_keys.contains(range))
            throw x::BadMatch{};
        parts.add(part, range);
    }
    if (request.present & map_part::key_types)
        parts.add(map_part::key_types, {request.first_type, request.n_types});
    if (request.present & map_part::virtual_mods)
        parts.add_virtual_mods(request.virtual_mods);
    return parts;
}

/// The virtual modifiers whose keys, or whose keys' real modifiers, differ.
Bits moved_virtual_mods(const Keymap& before, const Keymap& after)
{
    Bits moved = 0;
    for (const int keycode : all_keys.indices())
        if (const Mods old = before.keys[keycode].modmap, now = after.keys[keycode].modmap; old != now)
            moved |= old.virtuals | now.virtuals;
    return moved;
}

void set_map(const Call& call, const SetMap& request)
{
    Keymap keymap = call.keymap();
    const MapParts parts = checked_parts(request);
    const SetMap::Values& values = request.values;
    if (parts.range(map_part::key_syms).contains(all_keys))
        keymap.min_core_shape = {};
    if (parts.parts & map_part::key_types)
        set_types(keymap, request, parts.range(map_part::key_types));
    for (int index = 0; const int keycode : parts.range(map_part::key_syms).indices())
        set_symbols(keymap, keymap.keys[keycode], values.syms[index++]);
    set_actions(keymap, values, parts.range(map_part::key_actions));
    set_sparse(keymap, parts.range(map_part::key_behaviors), values.behaviors, &Key::behavior, checked_behavior);
    set_sparse(keymap, parts.range(map_part::explicit_components), values.explicit_, &Key::explicit_parts,
               &x::xkb::SetExplicit::explicit_);
    set_sparse(
        keymap, parts.range(map_part::modifier_map), values.modmap, [](Key& key) -> Bits& { return key.modmap.real; },
        &x::xkb::KeyModMap::mods);
    set_sparse(
        keymap, parts.range(map_part::virtual_mod_map), values.vmodmap,
        [](Key& key) -> Bits& { return key.modmap.virtuals; }, &x::xkb::KeyVModMap::vmods);

    bind_virtual_mods(keymap, moved_virtual_mods(call.keymap(), keymap));
    for (int index = 0; const int virtual_mod : positions(parts.virtual_mods))
        keymap.bindings[virtual_mod] = values.vmods[index++];
    if (request.flags & x::xkb::set_map_flags::recompute_actions) {
        interpret_keys(keymap, parts.range(map_part::key_syms));
        interpret_keys(keymap, parts.range(map_part::modifier_map));
    }
    call.keyboard().change_keymap(std::move(keymap), parts);
}

} // namespace

void add_set_map_request(Input& input)
{
    serve(input, set_map);
}

} // namespace input::xkb
