// An input is the packets that a manager on loopback sends, one after another.

#include "src/server/xdmcp/negotiation.hpp"
#include "tests/fuzz/clock.hpp"
#include "tests/fuzz/target.hpp"
#include "tests/support/xdmcp_manager.hpp"

namespace fuzz {
namespace {

namespace xdmcp = server::xdmcp;
using Manager = test::XdmcpManager;

void run_xdmcp(std::string_view input)
{
    constexpr std::size_t header_size = 6;
    xdmcp::parse_answer(bytes_of(input));

    restart_clock();
    os::EventLoop loop;
    Manager manager;
    xdmcp::Settings settings{.search = xdmcp::Search::direct, .host = "127.0.0.1", .port = manager.port()};
    if (input.ends_with('k'))
        settings.key = xdmcp::Key{0, 1, 2, 3, 4, 5, 6, 7};
    xdmcp::Negotiation negotiation{loop, settings, xdmcp::find_routes(settings), 3, [](const auto&, const auto&) {}};
    manager.receive(Manager::query);

    while (input.size() >= header_size) {
        const wire::Bytes header = bytes_of(input);
        const std::string body{input.substr(header_size, header[4] << 8 | header[5])};
        manager.send(static_cast<Manager::Opcode>(header[3]), body);
        loop.run_once(os::EventLoop::Wait::not_at_all);
        // The byte that is zero in a real packet says what happens before the next.
        if (header[2] % 2 == 1 && negotiation.awaits_connection())
            negotiation.note_connection();
        advance_clock(header[2] * std::chrono::seconds{10});
        loop.run_once(os::EventLoop::Wait::not_at_all);
        input.remove_prefix(header_size + body.size());
    }
}

std::vector<std::string> xdmcp_seeds()
{
    const std::string none = Manager::array8("");
    const std::string text = Manager::array8("text");
    const std::string session = Manager::card32(7);
    const std::string willing = Manager::packet(Manager::willing, none + text + text);
    const std::string accept =
        Manager::packet(Manager::accept, session + none + none + Manager::array8("MIT-MAGIC-COOKIE-1") + text);
    std::string accept_and_connect = accept;
    accept_and_connect[2] = 19;
    return {Manager::packet(Manager::unwilling, text + text),
            willing + Manager::packet(Manager::decline, text + none + none),
            willing + accept + Manager::packet(Manager::refuse, session),
            willing + accept + Manager::packet(Manager::failed, session + text),
            willing + accept_and_connect + Manager::packet(Manager::alive, '\1' + session),
            Manager::packet(Manager::willing, Manager::array8("XDM-AUTHENTICATION-1") + text + text) + accept + 'k'};
}

} // namespace

Target xdmcp_target()
{
    return {.name = "xdmcp", .run = run_xdmcp, .seeds = xdmcp_seeds, .longest_input = 512, .is_noisy = true};
}

} // namespace fuzz
