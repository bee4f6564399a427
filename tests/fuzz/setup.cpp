// An input is the size of the pieces in which a newcomer writes, and then all that it writes.

#include "dix/dispatch/connection_setup.hpp"
#include "drivers/headless/headless.hpp"
#include "tests/fuzz/clock.hpp"
#include "tests/fuzz/confinement.hpp"
#include "tests/fuzz/target.hpp"

#include <fmt/core.h>
#include <sys/socket.h>
#include <sys/un.h>

namespace fuzz {
namespace {

constexpr std::string_view known_cookie = "0123456789abcdef";

os::Fd unix_socket()
{
    return os::Fd{os::checked(::socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0), "socket")};
}

/// The kernel gives it an abstract name that nothing else has.
struct PrivateListener {
    PrivateListener()
    {
        os::checked(::bind(socket.get(), name(), sizeof address.sun_family), "bind");
        os::checked(::getsockname(socket.get(), name(), &size), "getsockname");
        os::checked(::listen(socket.get(), 1), "listen");
    }

    os::Fd connect()
    {
        os::Fd client = unix_socket();
        os::checked(::connect(client.get(), name(), size), "connect");
        return client;
    }

    sockaddr* name() { return reinterpret_cast<sockaddr*>(&address); }

    os::Fd socket = unix_socket();
    sockaddr_un address{.sun_family = AF_UNIX};
    socklen_t size = sizeof address;
};

void run_setup(std::string_view input)
{
    if (input.empty())
        return;
    const std::size_t piece = 1 + static_cast<std::uint8_t>(input[0]);
    input.remove_prefix(1);

    restart_clock();
    os::EventLoop loop;
    const auto backend = drivers::open_headless(std::array{drivers::ScreenFormat{.size = {16, 16}}});
    dix::Server server{loop,
                       {.access = {.private_cookie = std::string{known_cookie}},
                        .font_path = {"built-ins"},
                        .limits = {.memory = 16 << 20}},
                       backend->displays()};
    const os::Subscription confinement = confine(server);
    PrivateListener listener;
    dix::ConnectionSetup connection_setup{loop, {&listener.socket, 1}, std::chrono::seconds{10}};
    const auto turn = [&] {
        loop.run_once(os::EventLoop::Wait::not_at_all);
        server.dispatcher.run_round();
        connection_setup.admit_into(server);
    };

    os::Fd client = listener.connect();
    turn();
    for (std::size_t at = 0; at < input.size(); at += piece) {
        ::send(client.get(), &input[at], std::min(piece, input.size() - at), MSG_NOSIGNAL);
        advance_clock(std::chrono::milliseconds{200});
        turn();
    }
    turn();
    client = {};
    turn();
}

std::vector<std::string> setup_seeds()
{
    std::vector<std::string> seeds;
    for (const bool is_big : {false, true}) {
        const auto card16 = [&](char value) { return is_big ? std::string{'\0', value} : std::string{value, '\0'}; };
        const std::string start = std::string{'\x10', is_big ? 'B' : 'l', '\0'} + card16(11) + card16(0);
        const std::string get_input_focus = std::string{'\x2b', '\0'} + card16(1);
        seeds.push_back(fmt::format("{}{}{}{}", start, card16(0), card16(0), card16(0)));
        seeds.push_back(fmt::format("{}{}{}{}{}  {}{}", start, card16(18), card16(16), card16(0), dix::cookie_protocol,
                                    known_cookie, get_input_focus));
    }
    return seeds;
}

} // namespace

Target setup_target()
{
    return {.name = "setup", .run = run_setup, .seeds = setup_seeds, .longest_input = 256};
}

} // namespace fuzz
