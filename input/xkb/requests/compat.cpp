#include "dix/protocol/over_limit.hpp"
#include "input/xkb/keymap/derive.hpp"
#include "input/xkb/requests/requests.hpp"

namespace input::xkb {
namespace {

/// Every change of a key tries them, so their number bounds how long that takes. xkeyboard-config has about 130.
constexpr int most_interpretations = 1024;

x::xkb::GetCompatMapReply get_compat_map(const Call& call, const x::xkb::GetCompatMap& request)
{
    const Range all{0, static_cast<int>(call.keymap().interpretations.size())};
    const Range wanted = request.get_all_si ? all : Range{request.first_si, request.n_si};
    if (wanted.count > 0 && !all.contains(wanted))
        throw x::BadValue{request.first_si};
    return describe_compat(call.keymap(), request.groups, wanted);
}

void set_compat_map(const Call& call, const x::xkb::SetCompatMap& request)
{
    Keymap keymap = call.keymap();
    auto& interpretations = keymap.interpretations;
    const Range range{request.first_si, static_cast<int>(request.si.size())};
    if (range.first > std::ssize(interpretations))
        throw x::BadValue{range.first};
    if (range.end() > most_interpretations)
        throw dix::OverLimit{"symbol interpretations"};
    if (request.truncate_si || range.end() > std::ssize(interpretations))
        interpretations.resize(range.end());
    std::ranges::copy(request.si, interpretations.begin() + range.first);
    for (int index = 0; const int group : positions(request.groups)) {
        const x::xkb::ModDef mods = request.group_maps[index++];
        keymap.group_compat[group] = {mods.real_mods, mods.vmods};
    }
    if (request.recompute_actions)
        interpret_keys(keymap, all_keys);
    call.keyboard().change_keymap(std::move(keymap));
    announce_compat_map(call.keyboard(), 0, range);
}

} // namespace

x::xkb::GetCompatMapReply describe_compat(const Keymap& keymap, Bits groups, Range interpretations)
{
    x::xkb::GetCompatMapReply reply{.groups_rtrn = groups,
                                    .first_si_rtrn = interpretations.first,
                                    .n_total_si = static_cast<int>(keymap.interpretations.size())};
    for (const int index : interpretations.indices())
        reply.si_rtrn.push_back(keymap.interpretations[index]);
    for (const int group : positions(groups)) {
        const Mods mods = keymap.group_compat[group];
        reply.group_rtrn.push_back({keymap.mask(mods), mods.real, mods.virtuals});
    }
    return reply;
}

void add_compat_requests(Input& input)
{
    serve(input, get_compat_map);
    serve(input, set_compat_map);
}

} // namespace input::xkb
