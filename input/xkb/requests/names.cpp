#include "input/xkb/requests/requests.hpp"

namespace input::xkb {
namespace {

using x::xkb::SetNames;

/// Lists the names that are not None, and returns their positions as a mask.
Bits list_named(const auto& names, std::vector<x::Atom>& list)
{
    Bits named = 0;
    for (int index = 0; const x::Atom name : names) {
        if (name != x::none) {
            named |= 1U << index;
            list.push_back(name);
        }
        ++index;
    }
    return named;
}

x::xkb::GetNamesReply get_names(const Call& call, const x::xkb::GetNames& request)
{
    return describe_names(call.keymap(), request.which);
}

Range checked_types(const Keymap& keymap, Range range)
{
    if (range.end() > std::ssize(keymap.types))
        throw x::BadMatch{};
    return range;
}

void name_types(Keymap& keymap, const dix::Atoms& atoms, const SetNames& request)
{
    const auto canonical = std::span{keymap.types}.first(KeyType::canonical_count);
    for (const int index : checked_types(keymap, {request.first_type, request.n_types}).indices()) {
        const x::Atom name = checked_name(atoms, request.values.type_names[index - request.first_type]);
        if (index < KeyType::canonical_count || std::ranges::count(canonical, name, &KeyType::name) > 0)
            throw x::BadAccess{};
        keymap.types[index].name = name;
    }
}

void name_levels(Keymap& keymap, const dix::Atoms& atoms, const SetNames& request)
{
    std::size_t next = 0;
    for (const int index : checked_types(keymap, {request.first_kt_levelt, request.n_kt_levels}).indices()) {
        KeyType& type = keymap.types[index];
        const int count = request.values.n_levels_per_type[index - request.first_kt_levelt];
        if (count > type.levels())
            throw x::BadMatch{};
        for (int level = 0; level < type.levels(); ++level)
            type.level_names[level] = level < count ? checked_name(atoms, request.values.kt_level_names[next++]) : 0;
    }
}

void name_keys(Keymap& keymap, const SetNames& request)
{
    if (request.n_keys > 0 && !all_keys.contains(Range{request.first_key, request.n_keys}))
        throw x::BadValue{request.first_key};
    for (int keycode = request.first_key; const x::xkb::KeyName key : request.values.key_names)
        keymap.keys[keycode++].name = key.name;
}

void name_components(Names& names, const dix::Atoms& atoms, const SetNames::Values& values)
{
    for (const auto& [name, value] : {std::pair{&names.keycodes, values.keycodes_name},
                                      {&names.geometry, values.geometry_name},
                                      {&names.symbols, values.symbols_name},
                                      {&names.physical_symbols, values.phys_symbols_name},
                                      {&names.types, values.types_name},
                                      {&names.compat, values.compat_name}})
        *name = checked_name(atoms, value.value_or(*name));
}

void name_listed(Keymap& keymap, const dix::Atoms& atoms, const SetNames& request)
{
    const SetNames::Values& values = request.values;
    // The list is empty unless the request is about these names.
    const auto assign = [&](Bits which, const wire::List<x::Atom>& list, auto place) {
        for (int at = 0; const int index : positions(list.empty() ? 0 : which))
            place(index) = checked_name(atoms, list[at++]);
    };
    Names& names = keymap.names;
    assign(request.indicators, values.indicator_names, [&](int i) -> x::Atom& { return keymap.indicators[i].name; });
    assign(request.virtual_mods, values.virtual_mod_names, [&](int i) -> x::Atom& { return names.virtual_mods[i]; });
    assign(request.group_names, values.groups, [&](int i) -> x::Atom& { return names.groups[i]; });
    if (request.which & name_detail::key_aliases)
        names.aliases = values.key_aliases.to_vector();
    if (request.which & name_detail::rg_names) {
        if (request.n_radio_groups > most_radio_groups)
            throw x::BadMatch{};
        names.radio_groups.clear();
        for (const x::Atom name : values.radio_group_names)
            names.radio_groups.push_back(checked_name(atoms, name));
    }
}

void set_names(const Call& call, const SetNames& request)
{
    Keymap keymap = call.keymap();
    name_components(keymap.names, call.atoms(), request.values);
    if (request.which & name_detail::key_type_names)
        name_types(keymap, call.atoms(), request);
    if (request.which & name_detail::kt_level_names)
        name_levels(keymap, call.atoms(), request);
    if (request.which & name_detail::key_names)
        name_keys(keymap, request);
    name_listed(keymap, call.atoms(), request);

    Keyboard& keyboard = call.keyboard();
    keyboard.change_keymap(std::move(keymap));
    notify(keyboard, event_type::names_notify, request.which,
           x::xkb::NamesNotifyEvent{.changed = request.which,
                                    .first_type = request.first_type,
                                    .n_types = request.n_types,
                                    .first_level_name = request.first_kt_levelt,
                                    .n_level_names = request.n_kt_levels,
                                    .n_radio_groups = request.n_radio_groups,
                                    .n_key_aliases = request.n_key_aliases,
                                    .changed_group_names = request.group_names,
                                    .changed_virtual_mods = request.virtual_mods,
                                    .first_key = request.first_key,
                                    .n_keys = request.n_keys,
                                    .changed_indicators = request.indicators});
    if (request.which & name_detail::indicator_names)
        announce_led_feedback(keyboard, x::xkb::xi_feature::indicator_names);
}

} // namespace

x::xkb::GetNamesReply describe_names(const Keymap& keymap, Bits which)
{
    const Names& names = keymap.names;
    which &= ~((names.aliases.empty() ? name_detail::key_aliases : 0) |
               (names.radio_groups.empty() ? name_detail::rg_names : 0));
    x::xkb::GetNamesReply reply{.which = which,
                                .min_key_code = dix::min_keycode,
                                .max_key_code = dix::max_keycode,
                                .n_types = static_cast<int>(keymap.types.size()),
                                .first_key = all_keys.first,
                                .n_keys = all_keys.count,
                                .n_radio_groups = static_cast<int>(names.radio_groups.size())};
    // Only the lists in `which` are sent.
    auto& lists = reply.value_list;
    lists = {names.keycodes, names.geometry, names.symbols, names.physical_symbols, names.types, names.compat};
    for (const KeyType& type : keymap.types) {
        lists.type_names.push_back(type.name);
        lists.n_levels_per_type.push_back(type.levels());
        lists.kt_level_names.insert(lists.kt_level_names.end(), type.level_names.begin(), type.level_names.end());
    }
    for (const int keycode : all_keys.indices())
        lists.key_names.push_back({keymap.keys[keycode].name});
    lists.key_aliases = names.aliases;
    lists.radio_group_names = names.radio_groups;
    if (which & name_detail::key_aliases)
        reply.n_key_aliases = static_cast<int>(names.aliases.size());
    if (which & name_detail::kt_level_names)
        reply.n_kt_levels = static_cast<int>(lists.kt_level_names.size());
    if (which & name_detail::indicator_names)
        reply.indicators =
            list_named(keymap.indicators | std::views::transform(&Indicator::name), lists.indicator_names);
    if (which & name_detail::virtual_mod_names)
        reply.virtual_mods = list_named(names.virtual_mods, lists.virtual_mod_names);
    if (which & name_detail::group_names)
        reply.group_names = list_named(names.groups, lists.groups);
    return reply;
}

void add_name_requests(Input& input)
{
    serve(input, get_names);
    serve(input, set_names);
}

} // namespace input::xkb
