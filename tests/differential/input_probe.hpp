#pragma once

#include "tests/support/client.hpp"

#include <deque>
#include <functional>

#include <xcb/xinput.h>

// libxcb has a field of this name.
#define explicit explicit_ // NOLINT
#include <xcb/xkb.h>
#undef explicit

namespace test {

/// The IDs of the devices that both servers start with.
namespace device_id {
constexpr int core_pointer = 2, core_keyboard = 3, xtest_pointer = 4, xtest_keyboard = 5, mouse = 6, keyboard = 7;
}

/// `PROBE(probe, client, get_input_focus)` sends a request, and notes its reply or error and every client's events.
#define PROBE(probe, client, request, ...)                                                                             \
    (probe).note(#request "(" #__VA_ARGS__ ")", client, xcb_##request(client __VA_OPT__(, ) __VA_ARGS__))

/// Notes all that one server tells its clients during a script about input.
///
/// Unlike a Rig's sequences, a script has a server to itself, so it may change keymaps and devices for good.
class InputProbe {
public:
    using Bytes = std::vector<std::uint8_t>;

    /// What one request, or one program, brought about.
    struct Entry {
        /// Blanks bytes of the reply that may differ.
        Entry& ignore(std::size_t offset, std::size_t count);
        /// Drops the end of the reply, and its length.
        Entry& cut(std::size_t size);

        std::string action;
        Bytes reply;
        /// Each has the index of its client in place of the sequence number.
        std::vector<Bytes> events;
        std::string output;
    };

    /// Runs the script against Xebec and against Xvfb, and fails the test wherever their entries differ.
    static void expect_same(const std::function<void(InputProbe&)>& script);

    std::string display() const { return server_.display(); }
    /// The client knows no extension yet. It stays connected until the script ends.
    const Client& connect();
    /// The same, with XKB turned on and XInput 2.4 agreed.
    const Client& connect_modern();

    Entry& note(const std::string& action, const Client& client, auto cookie)
    {
        return add_entry(action, client, std::is_same_v<decltype(cookie), xcb_void_cookie_t> ? 0 : cookie.sequence);
    }
    /// For the requests that libxcb cannot encode. `body` is what follows the header.
    Entry& ask_raw(const Client& client, xcb_extension_t& extension, int minor, Bytes body);
    /// Notes a shell command's output, and the events that it causes.
    Entry& run(const std::string& command);
    /// Notes an event that reached the script by another way.
    void note_event(Bytes event);

    /// These fake input through XTEST.
    void fake(int type, int detail, int device = 0);
    void tap(int keycode);
    void click(int button);
    void move(int x, int y, bool is_relative = false);

    /// Returns the code that this server gives an XInput 1 event.
    int xi_code(int event) const { return xinput_.first_event + event; }

    /// The codes that XKB's event and XInput 1's first are given in entries.
    static constexpr int xkb_code = 99;
    static constexpr int first_xi_code = 100;

private:
    explicit InputProbe(const std::string& program);

    Entry& add_entry(const std::string& action, const Client& client, unsigned sequence);
    void make_comparable(Bytes& message) const;
    /// Returns nothing if the word is no atom.
    std::string atom_name(std::uint32_t word) const;
    /// Words that differ still mean the same if both are the root window, or atoms of one name.
    bool means_same(const Bytes& ours, const InputProbe& other, const Bytes& theirs) const;

    Server server_;
    Client control_;
    xcb_query_extension_reply_t xinput_;
    xcb_query_extension_reply_t xkb_;
    std::deque<Client> clients_;
    std::deque<Entry> entries_;
};

} // namespace test
