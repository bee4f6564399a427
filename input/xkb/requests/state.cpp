#include "input/xkb/requests/requests.hpp"

namespace input::xkb {
namespace {

x::xkb::GetStateReply get_state(const Call& call, const x::xkb::GetState&)
{
    const State state = call.keyboard().full_state();
    return {.mods = state.modifiers.effective,
            .base_mods = state.modifiers.base,
            .latched_mods = state.modifiers.latched,
            .locked_mods = state.modifiers.locked,
            .group = state.group.effective,
            .locked_group = state.group.locked,
            .base_group = state.group.base,
            .latched_group = state.group.latched,
            .compat_state = state.compat,
            .grab_mods = state.grab_modifiers,
            .compat_grab_mods = state.compat_grab,
            .lookup_mods = state.lookup_modifiers,
            .compat_lookup_mods = state.compat_lookup,
            .ptr_btn_state = state.buttons};
}

void latch_lock_state(const Call& call, const x::xkb::LatchLockState& request)
{
    KeyboardState state = call.keyboard().state();
    state.modifiers.locked = checked_merge(state.modifiers.locked, request.affect_mod_locks, request.mod_locks);
    state.modifiers.latched = checked_merge(state.modifiers.latched, request.affect_mod_latches, request.mod_latches);
    if (request.lock_group)
        state.group.locked = request.group_lock;
    // As on X.Org, latches add up.
    if (request.latch_group)
        state.group.latched += request.group_latch;
    call.keyboard().set_state(state);
}

void bell(const Call& call, const x::xkb::Bell& request)
{
    namespace bell_class = x::xkb::bell_class;
    const Keyboard& keyboard = call.keyboard();
    if (request.bell_class != bell_class::kbd_feedback_class && request.bell_class != bell_class::dflt_xi_class)
        throw x::BadValue{request.bell_class};
    if (request.bell_id != 0 && request.bell_id != x::xkb::id::dflt_xi_id)
        throw x::BadValue{request.bell_id};
    if (request.force_sound && request.event_only)
        throw x::BadMatch{};
    if (request.percent < -100 || request.percent > 100)
        throw x::BadValue{request.percent};
    if (const int least = std::min(request.pitch, request.duration); least < -1)
        throw x::BadValue{least};
    call.client.find_unless_none<dix::Window>(request.window, dix::Access::inspect);

    const Sounds& standard = call.device.input.settings.sounds;
    const Bell bell{.percent = request.percent,
                    .pitch = request.pitch == -1 ? standard.bell_pitch : request.pitch,
                    .duration = request.duration == -1 ? standard.bell_duration : request.duration,
                    .name = checked_name(call.atoms(), request.name),
                    .window = request.window,
                    .event_only = request.event_only};
    // A forced bell is only a sound, and the server makes none.
    if (!request.force_sound)
        keyboard.ring_bell(bell);
}

} // namespace

void add_state_requests(Input& input)
{
    serve(input, get_state);
    serve(input, latch_lock_state);
    serve(input, bell);
}

} // namespace input::xkb
