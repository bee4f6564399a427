#include "input/xkb/requests/requests.hpp"

namespace input::xkb {
namespace {

constexpr int no_indicator = 0xff;

std::optional<int> find_indicator(const Keymap& keymap, x::Atom name)
{
    const auto found = std::ranges::find(keymap.indicators, name, &Indicator::name);
    return found == keymap.indicators.end() ? std::nullopt : std::optional<int>{found - keymap.indicators.begin()};
}

x::xkb::GetIndicatorStateReply get_indicator_state(const Call& call, const x::xkb::GetIndicatorState&)
{
    return {.state = call.keyboard().leds()};
}

x::xkb::GetIndicatorMapReply get_indicator_map(const Call& call, const x::xkb::GetIndicatorMap& request)
{
    return describe_indicators(call.keymap(), request.which);
}

void set_indicator_map(const Call& call, const x::xkb::SetIndicatorMap& request)
{
    Keymap keymap = call.keymap();
    for (int at = 0; const int index : positions(request.which)) {
        // In this one request, Xlib puts the real modifiers where the effective ones belong.
        x::xkb::IndicatorMap map = request.maps[at++];
        map.real_mods = map.mods;
        keymap.indicators[index].map = indicator_map(map);
    }
    change_indicators(call.keyboard(), std::move(keymap));
}

x::xkb::GetNamedIndicatorReply get_named_indicator(const Call& call, const x::xkb::GetNamedIndicator& request)
{
    const Keymap& keymap = call.keymap();
    check_led_feedback(request.led_class, request.led_id);
    const auto index = find_indicator(keymap, call.atoms().checked(request.indicator));
    if (!index)
        return {.indicator = request.indicator, .ndx = no_indicator, .supported = true};
    const Indicator::Map& map = keymap.indicators[*index].map;
    return {.indicator = request.indicator,
            .found = true,
            .on = (call.keyboard().leds() >> *index & 1) != 0,
            .real_indicator = (keymap.physical_indicators >> *index & 1) != 0,
            .ndx = *index,
            .map_flags = map.flags,
            .map_which_groups = map.which_groups,
            .map_groups = map.groups,
            .map_which_mods = map.which_mods,
            .map_mods = keymap.mask(map.mods),
            .map_real_mods = map.mods.real,
            .map_vmod = map.mods.virtuals,
            .map_ctrls = map.controls,
            .supported = true};
}

void set_named_indicator(const Call& call, const x::xkb::SetNamedIndicator& request)
{
    Keymap keymap = call.keymap();
    check_led_feedback(request.led_class, request.led_id);
    auto index = find_indicator(keymap, call.atoms().checked(request.indicator));
    // X.Org makes an indicator for a new name whether or not the request asks for that.
    if (!index)
        index = find_indicator(keymap, x::none);
    if (!index)
        return;
    Indicator& indicator = keymap.indicators[*index];
    indicator.name = request.indicator;
    if (request.set_map)
        indicator.map = {request.map_flags,
                         request.map_which_groups,
                         static_cast<Bits>(request.map_groups),
                         request.map_which_mods,
                         {request.map_real_mods, request.map_vmods},
                         request.map_ctrls};
    change_indicators(call.keyboard(), std::move(keymap));
    if (request.set_state)
        call.keyboard().set_leds(1U << *index, request.on ? ~Bits{0} : 0);
}

} // namespace

x::xkb::GetIndicatorMapReply describe_indicators(const Keymap& keymap, Bits which)
{
    x::xkb::GetIndicatorMapReply reply{
        .which = which, .real_indicators = keymap.physical_indicators, .n_indicators = std::popcount(which)};
    for (const int index : positions(which)) {
        const Indicator::Map& map = keymap.indicators[index].map;
        reply.maps.push_back({static_cast<int>(map.flags), static_cast<int>(map.which_groups),
                              static_cast<int>(map.groups), static_cast<int>(map.which_mods), keymap.mask(map.mods),
                              map.mods.real, map.mods.virtuals, map.controls});
    }
    return reply;
}

Indicator::Map indicator_map(const x::xkb::IndicatorMap& map)
{
    return {static_cast<Bits>(map.flags),      static_cast<Bits>(map.which_groups), static_cast<Bits>(map.groups),
            static_cast<Bits>(map.which_mods), {map.real_mods, map.vmods},          map.ctrls};
}

void check_led_feedback(int led_class, int led_id)
{
    if (led_class == x::xkb::led_class::led_feedback_class)
        throw x::BadMatch{};
    if (led_class != x::xkb::led_class::kbd_feedback_class && led_class != x::xkb::led_class::dflt_xi_class)
        throw x::BadValue{led_class};
    if (led_id != 0 && led_id != x::xkb::id::dflt_xi_id)
        throw x::BadMatch{};
}

void change_indicators(Keyboard& keyboard, Keymap keymap)
{
    Bits renamed = 0;
    for (int index = 0; index < indicator_count; ++index)
        renamed |= Bits{keymap.indicators[index].name != keyboard.keymap().indicators[index].name} << index;
    const Bits reason = (renamed ? x::xkb::xi_feature::indicator_names : 0) |
                        (changed_indicator_maps(keyboard.keymap(), keymap) ? x::xkb::xi_feature::indicator_maps : 0);
    keyboard.change_keymap(std::move(keymap));
    notify(keyboard, event_type::names_notify, renamed ? name_detail::indicator_names : 0,
           x::xkb::NamesNotifyEvent{.changed = name_detail::indicator_names, .changed_indicators = renamed});
    announce_led_feedback(keyboard, reason);
}

void add_indicator_requests(Input& input)
{
    serve(input, get_indicator_state);
    serve(input, get_indicator_map);
    serve(input, set_indicator_map);
    serve(input, get_named_indicator);
    serve(input, set_named_indicator);
}

} // namespace input::xkb
