#include "input/core/keyboard.hpp"

#include "input/input.hpp"
#include "input/xkb/client_state.hpp"
#include "input/xkb/keyboard.hpp"
#include "input/xkb/keymap/core_view.hpp"
#include "input/xkb/keymap/derive.hpp"

namespace input {
namespace {

using xkb::all_keys;
using xkb::Bits;

xkb::Range checked_keys(int first, int count)
{
    if (first < all_keys.first)
        throw x::BadValue{first};
    if (first + count > all_keys.end())
        throw x::BadValue{count};
    return {first, count};
}

/// Sets a value if it is given, where -1 stands for the default.
void change_sound(int& setting, std::optional<int> value, int standard, int limit)
{
    if (value && (*value < -1 || *value > limit))
        throw x::BadValue{*value};
    if (value)
        setting = *value == -1 ? standard : *value;
}

void change_key_repeat(Keyboard& keyboard, int keycode, x::AutoRepeatMode mode)
{
    xkb::Keymap keymap = keyboard.keymap();
    xkb::Key& key = keymap.keys[keycode];
    key.repeats = mode != x::AutoRepeatMode::off;
    key.explicit_parts |= xkb::explicit_bit::auto_repeat;
    keyboard.change_keymap(std::move(keymap));
}

/// Returns the modifiers that X.Org reports in place of the lookup state and the group, if the event goes to a passive
/// core grab. This is why a hot key has the same state in every layout.
std::optional<Bits> modifiers_under_grab(const dix::Client& client, const Event& event, const xkb::State& state)
{
    namespace flag = x::xkb::per_client_flag;
    const auto& grab = event.device->grab;
    if (!grab || grab->origin != ActiveGrab::Origin::passive || grab->client != &client ||
        grab->dialect->kind() != Dialect::Kind::core)
        return std::nullopt;
    const bool is_trigger = event.type == grab->trigger && event.detail == grab->trigger_detail && !event.is_repeat;
    const auto* xkb_client = client.attachments.find<xkb::ClientState>();
    if (!xkb_client || !event.is_key())
        return is_trigger ? std::optional{xkb_client ? state.grab_modifiers : state.compat_grab} : std::nullopt;
    const bool uses_xkb_state = xkb_client->flags & flag::grabs_use_xkb_state;
    if (xkb_client->flags & flag::lookup_state_when_grabbed)
        return uses_xkb_state ? std::nullopt : std::optional{state.compat_lookup};
    return uses_xkb_state ? state.grab_modifiers : state.compat_grab;
}

} // namespace

x::GetKeyboardMappingReply keyboard_mapping(const Device& device, int first_keycode, int count)
{
    const xkb::Range keycodes = checked_keys(first_keycode, count);
    const xkb::Keymap& keymap = keyboard_of(device)->keymap();
    const xkb::CoreShape shape = core_shape(keymap);
    x::GetKeyboardMappingReply reply{shape.width};
    for (const int keycode : keycodes.indices()) {
        auto symbols = core_symbols(keymap, keymap.keys[keycode], shape.copies);
        symbols.resize(reply.keysyms_per_keycode);
        reply.keysyms.insert(reply.keysyms.end(), symbols.begin(), symbols.end());
    }
    return reply;
}

void change_keyboard_mapping(Device& device, int first_keycode, int count, int keysyms_per_keycode,
                             std::span<const std::uint32_t> keysyms)
{
    const xkb::Range keycodes = checked_keys(first_keycode, count);
    if (keysyms_per_keycode == 0)
        throw x::BadValue{0};
    if (count == 0)
        return;
    xkb::Keymap keymap = keyboard_of(device)->keymap();
    keymap.min_core_shape = core_shape(keymap);
    for (int index = 0; index < count; ++index)
        set_core_symbols(keymap, first_keycode + index,
                         keysyms.subspan(index * keysyms_per_keycode, keysyms_per_keycode));
    interpret_keys(keymap, keycodes);
    xkb::MapParts touched;
    touched.add(xkb::map_part::key_syms, keycodes);
    touched.add(xkb::map_part::key_actions, keycodes);
    keyboard_of(device)->change_keymap(std::move(keymap), touched);
}

x::GetModifierMappingReply modifier_mapping(const Device& device)
{
    const xkb::Keymap& keymap = keyboard_of(device)->keymap();
    std::array<std::vector<std::uint8_t>, xkb::real_mod_count> rows;
    for (const int keycode : all_keys.indices())
        for (const int modifier : xkb::positions(keymap.keys[keycode].modmap.real))
            rows[modifier].push_back(keycode);
    x::GetModifierMappingReply reply;
    for (const auto& row : rows)
        reply.keycodes_per_modifier = std::max<int>(reply.keycodes_per_modifier, row.size());
    for (auto& row : rows) {
        row.resize(reply.keycodes_per_modifier);
        reply.keycodes.insert(reply.keycodes.end(), row.begin(), row.end());
    }
    return reply;
}

x::MappingStatus set_modifier_mapping(Device& device, wire::Bytes keycodes)
{
    std::array<Bits, dix::max_keycode + 1> bound{};
    for (std::size_t index = 0; index < keycodes.size(); ++index) {
        // As on X.Org, a key can stand for one modifier only.
        if (keycodes[index] != 0 && (!all_keys.contains(keycodes[index]) || bound[keycodes[index]] != 0))
            throw x::BadValue{keycodes[index]};
        bound[keycodes[index]] |= 1U << index * xkb::real_mod_count / keycodes.size();
    }

    Keyboard& keyboard = *keyboard_of(device);
    xkb::Keymap keymap = keyboard.keymap();
    Bits changed = 0;
    Bits in_use = 0;
    for (const int keycode : all_keys.indices()) {
        const Bits before = std::exchange(keymap.keys[keycode].modmap.real, bound[keycode]);
        changed |= before ^ bound[keycode];
        in_use |= keyboard.device().down[keycode] ? before | bound[keycode] : 0;
    }
    if (changed & in_use)
        return x::MappingStatus::busy;
    interpret_keys(keymap, all_keys);
    const auto touched = xkb::MapParts::everything(keymap, xkb::map_part::modifier_map);
    keyboard.change_keymap(std::move(keymap), touched);
    return x::MappingStatus::success;
}

x::GetKeyboardControlReply keyboard_control(const Device& device)
{
    const Keyboard& keyboard = *keyboard_of(device);
    const Sounds& sounds = keyboard.sounds;
    return {keyboard.controls().has(xkb::bool_ctrl::repeat_keys) ? x::AutoRepeatMode::on : x::AutoRepeatMode::off,
            keyboard.leds(),
            sounds.click_percent,
            sounds.bell_percent,
            sounds.bell_pitch,
            sounds.bell_duration,
            bytes_of(keyboard.repeating_keys())};
}

void change_keyboard_control(Device& device, const x::ChangeKeyboardControl::ValueList& values)
{
    constexpr int no_limit = std::numeric_limits<int>::max();
    const Sounds& standard = device.input.settings.sounds;
    Keyboard& keyboard = *keyboard_of(device);
    Sounds sounds = keyboard.sounds;
    change_sound(sounds.click_percent, values.key_click_percent, standard.click_percent, 100);
    change_sound(sounds.bell_percent, values.bell_percent, standard.bell_percent, 100);
    change_sound(sounds.bell_pitch, values.bell_pitch, standard.bell_pitch, no_limit);
    change_sound(sounds.bell_duration, values.bell_duration, standard.bell_duration, no_limit);
    if (values.led && (*values.led < 1 || *values.led > xkb::indicator_count))
        throw x::BadValue{*values.led};
    if (values.key && !all_keys.contains(*values.key))
        throw x::BadValue{*values.key};
    if ((values.led && !values.led_mode) || (values.key && !values.auto_repeat_mode))
        throw x::BadMatch{};

    keyboard.sounds = sounds;
    if (values.led_mode)
        set_leds(device, values.led ? 1U << (*values.led - 1) : ~0U, values.led_mode == x::LedMode::on ? ~0U : 0);
    if (values.key) {
        change_key_repeat(keyboard, *values.key, *values.auto_repeat_mode);
    } else if (const auto mode = values.auto_repeat_mode) {
        const bool on =
            mode == x::AutoRepeatMode::default_ ? device.input.settings.auto_repeat : mode == x::AutoRepeatMode::on;
        keyboard.enable_controls(xkb::bool_ctrl::repeat_keys, on ? ~0U : 0);
    }
}

void set_leds(Device& device, std::uint32_t affect, std::uint32_t values)
{
    keyboard_of(device)->set_leds(affect, values);
}

void ring_bell(Device& device, int percent)
{
    if (percent < -100 || percent > 100)
        throw x::BadValue{percent};
    keyboard_of(device)->ring_bell({percent});
}

std::uint32_t state_seen_by(const dix::Client& client, const Event& event)
{
    // A pointer can lose its keyboard between an event and the replay of it.
    const Keyboard* keyboard = keyboard_of(*event.device);
    const KeyboardState& parts = event.keyboard;
    if (!keyboard || (parts.group.effective == 0 && parts.grab_modifiers == parts.lookup_modifiers))
        return core_state(parts, event.buttons);
    const xkb::State state = xkb::derive_state(parts, keyboard->keymap(), keyboard->controls());
    auto modifiers = modifiers_under_grab(client, event, state);
    if (!modifiers && !client.attachments.find<xkb::ClientState>())
        modifiers = state.compat_lookup;
    return modifiers ? *modifiers | core_state({}, event.buttons) : core_state(parts, event.buttons);
}

} // namespace input
