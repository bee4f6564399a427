#pragma once

#include "input/input.hpp"
#include "input/xkb/client_state.hpp"
#include "input/xkb/notify.hpp"

/// XKB's request handlers share these declarations.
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

/// The client that sent a request, and the device that the request names.
struct Call {
    dix::Atoms& atoms() const { return client.server().atoms; }
    /// Returns the device's keyboard. Throws BadKeyboard if the device is a pointer.
    Keyboard& keyboard() const;
    const Keymap& keymap() const { return keyboard().keymap(); }

    dix::Client& client;
    ClientState& state;
    Device& device;
};

/// Returns a client's XKB state. Throws BadAccess unless the client has enabled XKB with UseExtension.
ClientState& state_of(const dix::Client& client);
/// Returns the device that a request names. As on X.Org, throws XInput's BadDevice if there is none.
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

/// Returns merged(bits, affect, values). Throws BadMatch if `values` has bits outside `affect`.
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

// These build the replies that GetKbdByName also gives, so the keymap need not be the active one.
x::xkb::GetMapReply describe_map(const Keymap& keymap, const MapParts& wanted);
x::xkb::GetCompatMapReply describe_compat(const Keymap& keymap, Bits groups, Range interpretations);
x::xkb::GetIndicatorMapReply describe_indicators(const Keymap& keymap, Bits which);
x::xkb::GetNamesReply describe_names(const Keymap& keymap, Bits which);
x::xkb::GetGeometryReply describe_geometry(const Keymap& keymap, dix::Atoms& atoms);

// SetDeviceInfo shares these with the requests about indicators.
Indicator::Map indicator_map(const x::xkb::IndicatorMap& map);
/// Throws BadMatch or BadValue unless the class and the ID name the keyboard's only LED feedback.
void check_led_feedback(int led_class, int led_id);
/// Installs a keymap whose indicators differ, and sends the events for the names and maps that have changed.
void change_indicators(Keyboard& keyboard, Keymap keymap);

} // namespace input::xkb
