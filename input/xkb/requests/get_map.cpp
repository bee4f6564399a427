#include "input/xkb/requests/requests.hpp"

namespace input::xkb {
namespace {

x::xkb::KeyType describe_type(const Keymap& keymap, const KeyType& type)
{
    x::xkb::KeyType result{keymap.mask(type.mods), type.mods.real, type.mods.virtuals, type.levels(),
                           static_cast<int>(type.entries.size())};
    for (const KeyType::Entry& entry : type.entries) {
        result.map.push_back(
            {keymap.is_active(entry), keymap.mask(entry.mods), entry.level, entry.mods.real, entry.mods.virtuals});
        result.preserve.push_back({keymap.mask(entry.preserve), entry.preserve.real, entry.preserve.virtuals});
        result.has_preserve |= entry.preserve != Mods{};
    }
    return result;
}

x::xkb::Action describe_action(const Keymap& keymap, const Key& key, Action action)
{
    if (action.is_about_mods() || action.is_iso_lock()) {
        if (action.has(Action::use_mod_map) && action.is_about_mods())
            action.set_mods({key.modmap.real, action.mods().virtuals});
        action.set_mask(keymap.action_mask(key, action));
    }
    return {action.bytes};
}

void add_keys(x::xkb::GetMapReply& reply, const Keymap& keymap, const MapParts& wanted)
{
    auto& lists = reply.map;
    const auto each = [&](Bits part, int& first, int& count, const std::function<void(int, const Key&)>& add) {
        first = wanted.range(part).first;
        count = wanted.range(part).count;
        for (const int keycode : wanted.range(part).indices())
            add(keycode, keymap.keys[keycode]);
    };
    each(map_part::key_syms, reply.first_key_sym, reply.n_key_syms, [&](int, const Key& key) {
        lists.syms_rtrn.push_back({key.types, static_cast<int>(key.groups_wrap | key.groups), key.width, key.symbols});
        reply.total_syms += static_cast<int>(key.symbols.size());
    });
    each(map_part::key_actions, reply.first_key_action, reply.n_key_actions, [&](int, const Key& key) {
        lists.acts_rtrn_count.push_back(key.actions.size());
        for (const Action& action : key.actions)
            lists.acts_rtrn_acts.push_back(describe_action(keymap, key, action));
    });
    each(map_part::key_behaviors, reply.first_key_behavior, reply.n_key_behaviors, [&](int keycode, const Key& key) {
        if (const auto [type, data] = key.behavior; type != behavior_type::default_)
            lists.behaviors_rtrn.push_back(
                {keycode, {{static_cast<std::uint8_t>(type), static_cast<std::uint8_t>(data)}}});
    });
    each(map_part::explicit_components, reply.first_key_explicit, reply.n_key_explicit,
         [&](int keycode, const Key& key) {
             if (key.explicit_parts)
                 lists.explicit_rtrn.push_back({keycode, key.explicit_parts});
         });
    each(map_part::modifier_map, reply.first_mod_map_key, reply.n_mod_map_keys, [&](int keycode, const Key& key) {
        if (key.modmap.real)
            lists.modmap_rtrn.push_back({keycode, key.modmap.real});
    });
    each(map_part::virtual_mod_map, reply.first_v_mod_map_key, reply.n_v_mod_map_keys,
         [&](int keycode, const Key& key) {
             if (key.modmap.virtuals)
                 lists.vmodmap_rtrn.push_back({keycode, key.modmap.virtuals});
         });
}

x::xkb::GetMapReply get_map(const Call& call, const x::xkb::GetMap& request)
{
    const Keymap& keymap = call.keymap();
    if (request.full & request.partial)
        throw x::BadMatch{};
    const MapParts whole = MapParts::everything(keymap, map_part::all_bits);
    MapParts wanted = MapParts::everything(keymap, request.full);
    for (const auto& [part, range] :
         {std::pair{map_part::key_types, Range{request.first_type, request.n_types}},
          {map_part::key_syms, {request.first_key_sym, request.n_key_syms}},
          {map_part::key_actions, {request.first_key_action, request.n_key_actions}},
          {map_part::key_behaviors, {request.first_key_behavior, request.n_key_behaviors}},
          {map_part::explicit_components, {request.first_key_explicit, request.n_key_explicit}},
          {map_part::modifier_map, {request.first_mod_map_key, request.n_mod_map_keys}},
          {map_part::virtual_mod_map, {request.first_v_mod_map_key, request.n_v_mod_map_keys}}}) {
        if (!(request.partial & part))
            continue;
        if (!whole.range(part).contains(range))
            throw x::BadValue{range.first};
        wanted.add(part, range);
    }
    if (request.partial & map_part::virtual_mods)
        wanted.add_virtual_mods(request.virtual_mods);
    return describe_map(keymap, wanted);
}

} // namespace

x::xkb::GetMapReply describe_map(const Keymap& keymap, const MapParts& wanted)
{
    const Range types = wanted.range(map_part::key_types);
    x::xkb::GetMapReply reply{.min_key_code = dix::min_keycode,
                              .max_key_code = dix::max_keycode,
                              .present = wanted.parts,
                              .first_type = types.first,
                              .n_types = types.count,
                              .total_types = static_cast<int>(keymap.types.size()),
                              .virtual_mods = wanted.virtual_mods};
    auto& lists = reply.map;
    for (const int index : types.indices())
        lists.types_rtrn.push_back(describe_type(keymap, keymap.types[index]));
    for (const int index : positions(wanted.virtual_mods))
        lists.vmods_rtrn.push_back(keymap.bindings[index]);
    add_keys(reply, keymap, wanted);
    reply.total_actions = static_cast<int>(lists.acts_rtrn_acts.size());
    reply.total_key_behaviors = static_cast<int>(lists.behaviors_rtrn.size());
    reply.total_key_explicit = static_cast<int>(lists.explicit_rtrn.size());
    reply.total_mod_map_keys = static_cast<int>(lists.modmap_rtrn.size());
    reply.total_v_mod_map_keys = static_cast<int>(lists.vmodmap_rtrn.size());
    return reply;
}

void add_get_map_request(Input& input)
{
    serve(input, get_map);
}

} // namespace input::xkb
