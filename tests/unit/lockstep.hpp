#pragma once

#include "dix/dispatch/connection_setup.hpp"
#include "input/input.hpp"
#include "os/display_sockets.hpp"
#include "src/extensions/context.hpp"
#include "src/server/extension_list.hpp"
#include "tests/support/raw_client.hpp"

namespace test {

/// With these limits, every drawing pauses wherever it can, and a client makes one request in each turn.
inline dix::Limits restless_limits(std::int64_t work_between_pauses = 1)
{
    return {.time_slice = {},
            .longest_unpaused = {},
            .work_between_pauses = work_between_pauses,
            .longest_wait = std::chrono::hours{1}};
}

/// A whole server that runs only when a test turns it, so that each run of the test is the same.
class Lockstep : os::Pinned {
public:
    explicit Lockstep(dix::Display& display, const dix::Limits& limits = {})
        : core{loop, {.font_path = {"built-ins"}, .limits = limits}, std::array{&display}}
    {
        server::install_extensions(extensions, {});
    }

    void turn()
    {
        loop.run_once(os::EventLoop::Wait::not_at_all);
        core.dispatcher.run_round();
        setup.admit_into(core);
    }

    /// Turns until there is nothing left to do. A connection takes a few turns before the dispatcher knows of it.
    void settle()
    {
        for (int idle_turns = 0; idle_turns < 3; idle_turns = core.dispatcher.has_work() ? 0 : idle_turns + 1)
            turn();
    }

    /// Turns until a request is paused, and returns whether one is.
    bool run_to_pause()
    {
        for (int turns = 0; turns < 100 && core.dispatcher.holds.is_empty(); ++turns)
            turn();
        return !core.dispatcher.holds.is_empty();
    }

    RawClient connect()
    {
        RawClient client{sockets.number()};
        client.send_setup();
        while (!client.has_input())
            turn();
        client.receive_setup();
        return client;
    }

    os::EventLoop loop;
    os::DisplaySockets sockets = os::DisplaySockets::first_free(0, {});
    dix::ConnectionSetup setup{loop, sockets.listeners(), dix::Limits{}.time_to_connect};
    dix::Server core;
    input::Input input{core, {.follows_system_layout = false}};
    extensions::Context extensions{core, input};
};

/// Returns all the replies, errors and events that have come.
inline std::vector<Message> take_messages(const RawClient& client)
{
    std::vector<Message> messages;
    while (client.has_input())
        messages.push_back(client.receive());
    return messages;
}

} // namespace test
