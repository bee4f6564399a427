#include "tests/differential/input_probe.hpp"

#include <fmt/ranges.h>
#include <gtest/gtest.h>
#include <xcb/record.h>
#include <xcb/xcbext.h>
#include <xcb/xtest.h>

namespace test {
namespace {

/// Auto-repeat would make the results depend on how fast the test runs.
const Words probe_flags{"-ardelay", "30000", "-extension", "GLX"};
/// Xvfb starts with these whatever this machine's setting is.
const Words probe_layout{"XKB_DEFAULT_RULES=evdev", "XKB_DEFAULT_MODEL=pc105", "XKB_DEFAULT_OPTIONS=,"};

void blank_bytes(InputProbe::Bytes& bytes, std::size_t offset, std::size_t count)
{
    for (std::size_t at = offset; at < std::min(bytes.size(), offset + count); ++at)
        bytes[at] = 0;
}

/// Blanks the time, XKB's opcode, and what Xvfb leaves uninitialised: padding, and the cause of a change of controls.
void blank_xkb_event(InputProbe::Bytes& event)
{
    struct Layout {
        std::size_t size;
        std::size_t gap;
        std::size_t gap_size;
    };
    // In the order of the events' types.
    constexpr Layout layouts[] = {{18, 14, 1}, {30}, {32, 30, 1}, {24, 10, 2}, {20, 9, 3}, {20, 9, 3},
                                  {28, 9, 1},  {16}, {25},        {22},        {16},       {30, 9, 1}};
    const Layout& layout = layouts[event[1]];
    blank_bytes(event, 4, 4);
    blank_bytes(event, layout.gap, layout.gap_size);
    blank_bytes(event, layout.size, event.size());
}

/// Xvfb also tells of each change of a keymap under the IDs of the slaves that share it.
bool is_xkb_event_of_slave(const InputProbe::Bytes& event)
{
    const int device = event[event[1] == XCB_XKB_NEW_KEYBOARD_NOTIFY ? 9 : 8];
    return event[0] == InputProbe::xkb_code && (device == device_id::xtest_keyboard || device == device_id::keyboard);
}

std::string describe_entry(const InputProbe::Entry& entry)
{
    const auto hexadecimal = [](const InputProbe::Bytes& bytes) {
        std::string text;
        for (std::size_t at = 0; at < std::min<std::size_t>(bytes.size(), 160); ++at)
            text += fmt::format("{}{:02x}", at % 4 == 0 ? " " : "", bytes[at]);
        return text;
    };
    std::string text = entry.reply.empty() ? "" : "  reply" + hexadecimal(entry.reply) + '\n';
    for (const auto& event : entry.events)
        text += "  event" + hexadecimal(event) + '\n';
    return text;
}

} // namespace

InputProbe::Entry& InputProbe::Entry::ignore(std::size_t offset, std::size_t count)
{
    if (!reply.empty() && reply[0] != 0)
        blank_bytes(reply, offset, count);
    return *this;
}

InputProbe::Entry& InputProbe::Entry::cut(std::size_t size)
{
    reply.resize(std::min(size, reply.size()));
    return ignore(4, 4);
}

InputProbe::InputProbe(const std::string& program)
    : server_{probe_flags, probe_layout, program},
      control_{server_},
      xinput_{*xcb_get_extension_data(control_, &xcb_input_id)},
      xkb_{*xcb_get_extension_data(control_, &xcb_xkb_id)}
{
    // Xvfb announces a new keyboard when the first key comes from XTEST.
    constexpr int shift = 50;
    control_.key(shift, true);
    control_.key(shift, false);
}

void InputProbe::expect_same(const std::function<void(InputProbe&)>& script)
{
    InputProbe ours{xebec};
    InputProbe theirs{"Xvfb"};
    script(ours);
    script(theirs);
    ASSERT_EQ(ours.entries_.size(), theirs.entries_.size());
    const auto same = [&](const Bytes& a, const Bytes& b) { return ours.means_same(a, theirs, b); };
    for (std::size_t index = 0, failures = 0; index < ours.entries_.size() && failures < 10; ++index) {
        const Entry& a = ours.entries_[index];
        const Entry& b = theirs.entries_[index];
        EXPECT_EQ(a.output, b.output) << a.action;
        if (same(a.reply, b.reply) && std::ranges::equal(a.events, b.events, same))
            continue;
        ++failures;
        ADD_FAILURE() << fmt::format("step {}, {}\nours:\n{}Xvfb's:\n{}", index, a.action, describe_entry(a),
                                     describe_entry(b));
    }
}

const Client& InputProbe::connect()
{
    return clients_.emplace_back(server_);
}

const Client& InputProbe::connect_modern()
{
    const Client& client = connect();
    REPLY(client, xkb_use_extension, 1, 0);
    REPLY(client, input_xi_query_version, 2, 4);
    return client;
}

InputProbe::Entry& InputProbe::add_entry(const std::string& action, const Client& client, unsigned sequence)
{
    Entry& entry = entries_.emplace_back(Entry{action});
    if (sequence != 0) {
        xcb_generic_error_t* raw_error = nullptr;
        const Owned<xcb_generic_reply_t> reply{
            static_cast<xcb_generic_reply_t*>(xcb_wait_for_reply(client, sequence, &raw_error))};
        const Owned<xcb_generic_error_t> error{raw_error};
        if (!reply && !error)
            throw std::runtime_error{"the server closed a connection in " + action + ": " + server_.log()};
        const auto* first = reply ? &reply->response_type : &error->response_type;
        entry.reply.assign(first, first + 32 + (reply ? 4 * reply->length : 0));
        make_comparable(entry.reply);
    }
    client.sync();
    for (std::uint8_t index = 0; const Client& each : clients_) {
        for (Event& event : each.events()) {
            make_comparable(event.bytes);
            event.bytes[2] = index;
            // Xvfb sends some events twice in a row.
            const bool is_copy = !entry.events.empty() && entry.events.back() == event.bytes;
            if (!is_copy && !is_xkb_event_of_slave(event.bytes))
                entry.events.push_back(std::move(event.bytes));
        }
        ++index;
    }
    return entry;
}

InputProbe::Entry& InputProbe::ask_raw(const Client& client, xcb_extension_t& extension, int minor, Bytes body)
{
    body.insert(body.begin(), 4, 0);
    body.resize((body.size() + 3) / 4 * 4);
    // libxcb uses the two parts before those that it is given.
    std::array<iovec, 3> parts{{{}, {}, {body.data(), body.size()}}};
    const xcb_protocol_request_t request{1, &extension, static_cast<std::uint8_t>(minor), false};
    return add_entry(fmt::format("request {} with {}", minor, body), client,
                     xcb_send_request(client, XCB_REQUEST_CHECKED, &parts[2], &request));
}

InputProbe::Entry& InputProbe::run(const std::string& command)
{
    const Outcome outcome = server_.run({"sh", "-c", command});
    EXPECT_EQ(outcome.status, 0) << command << ": " << outcome.errors;
    Entry& entry = add_entry(command, control_, 0);
    entry.output = outcome.output;
    return entry;
}

void InputProbe::note_event(Bytes event)
{
    // The sequence number of a recorded event is a flag.
    const std::uint8_t flag = event[2];
    make_comparable(event);
    event[2] = flag;
    entries_.push_back({.action = "a recorded event", .events = {std::move(event)}});
}

void InputProbe::fake(int type, int detail, int device)
{
    xcb_test_fake_input(control_, type, detail, 0, XCB_NONE, 0, 0, device);
    Entry& entry = add_entry(fmt::format("fake event {} of {}", type, detail), control_, 0);
    for (Event& event : control_.events())
        if (event.code() == 0)
            make_comparable(entry.reply = event.bytes);
}

void InputProbe::tap(int keycode)
{
    fake(XCB_KEY_PRESS, keycode);
    fake(XCB_KEY_RELEASE, keycode);
}

void InputProbe::click(int button)
{
    fake(XCB_BUTTON_PRESS, button);
    fake(XCB_BUTTON_RELEASE, button);
}

void InputProbe::move(int x, int y, bool is_relative)
{
    PROBE(*this, control_, test_fake_input, XCB_MOTION_NOTIFY, is_relative, 0, XCB_NONE, x, y, 0);
}

void InputProbe::make_comparable(Bytes& message) const
{
    constexpr int xi_error_count = 5;
    const int code = message[0] & 0x7f;
    const int xi_event = code - xinput_.first_event;
    blank_bytes(message, 2, 2);
    if (code == 0) {
        if (const int xi_error = message[1] - xinput_.first_error; xi_error >= 0 && xi_error < xi_error_count)
            message[1] = 200 + xi_error;
        else if (message[1] == xkb_.first_error)
            message[1] = 210;
        else if (message[1] == xcb_get_extension_data(control_, &xcb_record_id)->first_error)
            message[1] = 220;
        blank_bytes(message, 4, 28);
    } else if (code == XCB_GE_GENERIC) {
        blank_bytes(message, 1, 1);
        blank_bytes(message, 12, 4);
        if (message[8] == XCB_INPUT_BARRIER_HIT || message[8] == XCB_INPUT_BARRIER_LEAVE)
            blank_bytes(message, 32, 4); // The time since the last one.
    } else if (code == xkb_.first_event) {
        message[0] = xkb_code;
        blank_xkb_event(message);
    } else if (xi_event >= 0 && xi_event <= XCB_INPUT_DEVICE_PROPERTY_NOTIFY) {
        message[0] = first_xi_code + xi_event;
        if (xi_event != XCB_INPUT_DEVICE_VALUATOR)
            blank_bytes(message, xi_event == XCB_INPUT_DEVICE_MAPPING_NOTIFY ? 8 : 4, 4);
        if (xi_event == XCB_INPUT_DEVICE_PRESENCE_NOTIFY)
            blank_bytes(message, 10, 22); // Xvfb leaves these uninitialised.
    } else if (code >= XCB_KEY_PRESS && code <= XCB_LEAVE_NOTIFY) {
        blank_bytes(message, 4, 4);
    }
}

std::string InputProbe::atom_name(std::uint32_t word) const
{
    const auto name = REPLY(control_, get_atom_name, word);
    return name ? std::string(xcb_get_atom_name_name(name.get()), name->name_len) : "";
}

bool InputProbe::means_same(const Bytes& ours, const InputProbe& other, const Bytes& theirs) const
{
    if (ours.size() != theirs.size())
        return false;
    for (std::size_t at = 0; at + 4 <= ours.size(); at += 4) {
        std::uint32_t a = 0;
        std::uint32_t b = 0;
        std::memcpy(&a, &ours[at], sizeof a);
        std::memcpy(&b, &theirs[at], sizeof b);
        if (a == b || (a == control_.root() && b == other.control_.root()))
            continue;
        if (const std::string name = atom_name(a); name.empty() || name != other.atom_name(b))
            return false;
    }
    return true;
}

} // namespace test
