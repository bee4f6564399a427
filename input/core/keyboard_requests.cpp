#include "input/core/core.hpp"
#include "input/core/keyboard.hpp"
#include "input/input.hpp"

namespace input {
namespace {

x::QueryKeymapReply query_keymap(Input& input, dix::Client& client, const x::QueryKeymap&)
{
    return {bytes_of(input.keyboard_for(client).down)};
}

x::GetKeyboardMappingReply get_mapping(Input& input, dix::Client& client, const x::GetKeyboardMapping& request)
{
    return keyboard_mapping(input.keyboard_for(client), request.first_keycode, request.count);
}

void change_mapping(Input& input, dix::Client& client, const x::ChangeKeyboardMapping& request)
{
    change_keyboard_mapping(input.keyboard_for(client), request.first_keycode, request.keycode_count,
                            request.keysyms_per_keycode, request.keysyms.to_vector());
}

x::GetModifierMappingReply get_modifiers(Input& input, dix::Client& client, const x::GetModifierMapping&)
{
    return modifier_mapping(input.keyboard_for(client));
}

x::SetModifierMappingReply set_modifiers(Input& input, dix::Client& client, const x::SetModifierMapping& request)
{
    return {set_modifier_mapping(input.keyboard_for(client), request.keycodes)};
}

x::GetKeyboardControlReply get_control(Input& input, dix::Client& client, const x::GetKeyboardControl&)
{
    return keyboard_control(input.keyboard_for(client));
}

void change_control(Input& input, dix::Client& client, const x::ChangeKeyboardControl& request)
{
    change_keyboard_control(input.keyboard_for(client), request.value_list);
}

void bell(Input& input, dix::Client& client, const x::Bell& request)
{
    ring_bell(input.keyboard_for(client), request.percent);
}

} // namespace

void add_keyboard_requests(Input& input)
{
    dix::RequestTable& requests = input.server.requests;
    requests.on(input, query_keymap);
    requests.on(input, get_mapping);
    requests.on(input, change_mapping);
    requests.on(input, get_modifiers);
    requests.on(input, set_modifiers);
    requests.on(input, get_control);
    requests.on(input, change_control);
    requests.on(input, bell);
}

} // namespace input
