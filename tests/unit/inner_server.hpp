#pragma once

#include "dix/dispatch/connection_setup.hpp"
#include "input/input.hpp"
#include "os/display_sockets.hpp"
#include "src/extensions/context.hpp"

#include <mutex>
#include <thread>

namespace test {

/// A server on a thread of this process, so that a test can be its driver and its client at once.
class InnerServer : os::Pinned {
public:
    InnerServer(dix::Display& display, const std::function<void(extensions::Context&)>& install_extensions)
        : core_{loop_, {}, std::array{&display}}
    {
        install_extensions(extensions_);
        thread_ = std::jthread{[this](const std::stop_token& stop) {
            while (!stop.stop_requested()) {
                between_turns([this](input::Input&) { turn(); });
                std::this_thread::sleep_for(std::chrono::microseconds{100});
            }
        }};
    }

    std::string display() const { return ":" + std::to_string(sockets_.number()); }

    void between_turns(const std::function<void(input::Input&)>& action)
    {
        const std::scoped_lock lock{mutex_};
        action(input_);
    }

private:
    void turn()
    {
        loop_.run_once(os::EventLoop::Wait::not_at_all);
        core_.dispatcher.run_round();
        connection_setup_.admit_into(core_);
    }

    os::EventLoop loop_;
    os::DisplaySockets sockets_ = os::DisplaySockets::first_free(0, {});
    dix::ConnectionSetup connection_setup_{loop_, sockets_.listeners(), dix::Limits{}.time_to_connect};
    dix::Server core_;
    input::Input input_{core_, {.follows_system_layout = false}};
    extensions::Context extensions_{core_, input_};
    std::mutex mutex_;
    std::jthread thread_;
};

} // namespace test
