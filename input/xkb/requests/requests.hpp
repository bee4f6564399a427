#pragma once

#include "input/input.hpp"
#include "input/xkb/client_state.hpp"
#include "input/xkb/notify.hpp"

/// What XKB's request handlers have in common.
namespace input::xkb {

void add_client_requests(Input& input);
void add_compat_requests(Input& input);
void add_component_requests(Input& input);
void add_control_requests(Input& input);
void add_device_requests(Input& input);
void add_geometry_requests(Input& input);
void add_get_map_request(Input& input);
void add_indicator_requests(Input& input);
void add_name_requests(Input& input);
void add_set_map_request(Input& input);
void add_state_requests(Input& input);

/// Who asks, and about which device.
struct Call {
    dix::Atoms& atoms() const { return client.server().atoms; }
    /// Throws BadKeyboard if the device is none.
    Keyboard& keyboard() const;
    const Keymap& keymap() const { return keyboard().keymap(); }

    dix::Client& client;
    ClientState& state;
    Device& device;
};

/// Throws BadAccess unless the client has turned XKB on.
ClientState& state_of(const dix::Client& client);
/// As on X.Org, throws XInput's BadDevice if there is no such device.
Device& find_device(const Input& input, const dix::Client& client, int device_spec);

/// Serves a request that names a device, and puts the device's ID in the reply.
template <class Reply, class Request>
void serve(Input& input, Reply (*handler)(const Call&, const Request&))
{
    input.server.requests.add<Request>([&input, handler](dix::Client& client, const Request& request) {
        const Call call{client, state_of(client), find_device(input, client, request.device_spec)};
        if constexpr (std::is_void_v<Reply>) {
            handler(call, request);
        } else {
            Reply reply = handler(call, request);
            reply.device_id = call.device.id;
            return reply;
        }
    });
}

/// merged(), after throwing BadMatch for values outside their mask.
inline Bits checked_merge(Bits bits, Bits affect, Bits values)
{
    if (values & ~affect)
        throw x::BadMatch{};
    return merged(bits, affect, values);
}

/// Returns the name, which may be None, or throws BadAtom.
inline x::Atom checked_name(const dix::Atoms& atoms, x::Atom name)
{
    return name == x::none ? name : atoms.checked(name);
}

// The replies that GetKbdByName also gives, about a keymap that need not be in force.
x::xkb::GetMapReply describe_map(const Keymap& keymap, const MapParts& wanted);
x::xkb::GetCompatMapReply describe_compat(const Keymap& keymap, Bits groups, Range interpretations);
x::xkb::GetIndicatorMapReply describe_indicators(const Keymap& keymap, Bits which);
x::xkb::GetNamesReply describe_names(const Keymap& keymap, Bits which);
x::xkb::GetGeometryReply describe_geometry(const Keymap& keymap, dix::Atoms& atoms);

// What SetDeviceInfo shares with the requests about indicators.
Indicator::Map indicator_map(const x::xkb::IndicatorMap& map);
/// Throws unless these name the one set of indicators that a keyboard has.
void check_led_feedback(int led_class, int led_id);
/// Puts in force a keymap that differs in its indicators, with the events for the names that have changed.
void change_indicators(Keyboard& keyboard, Keymap keymap);

} // namespace input::xkb
