#include "src/remote/audience.hpp"

#include <sys/socket.h>

namespace remote {
namespace {

constexpr int most_viewers = 32;
constexpr int most_strangers = 256;

} // namespace

Audience::Audience(input::Input& input, std::string name, bool ends_with_last_client)
    : desktop_{input, std::move(name), ends_with_last_client},
      tidy_timer_{input.server.loop, [this] { tidy_up(); }},
      resume_timer_{input.server.loop, [this] {
                        for (os::Watch& listener : listeners_)
                            listener.set_interest({.read = true});
                    }}
{}

void Audience::listen(const os::Fd& listener, const Entrance& entrance)
{
    listeners_.emplace_back(
        desktop_.input.server.loop, listener.get(),
        [this, socket = listener.get(), entrance](os::Readiness) { accept_from(socket, entrance); });
}

void Audience::accept_from(int listener, const Entrance& entrance)
{
    if (os::Fd socket{::accept4(listener, nullptr, nullptr, SOCK_CLOEXEC | SOCK_NONBLOCK)}) {
        admit(std::move(socket), entrance);
    } else if (errno == EMFILE || errno == ENFILE) {
        for (os::Watch& each : listeners_)
            each.set_interest({});
        resume_timer_.start(std::chrono::milliseconds{100});
    }
}

void Audience::admit(os::Fd socket, const Entrance& entrance)
{
    tidy_timer_.start({});
    visitors_.emplace_back(desktop_, std::move(socket), entrance, [this] { tidy_timer_.start({}); });
}

void Audience::tidy_up()
{
    visitors_.remove_if([](const Visitor& visitor) { return visitor.is_finished(); });
    // Viewers keep their places. Among strangers the oldest goes, so that idle ones cannot keep everyone out.
    auto strangers = std::ssize(visitors_) - std::ranges::count_if(visitors_, &Visitor::is_viewer);
    for (int viewers = 0; Visitor & visitor : visitors_) {
        if (visitor.is_viewer() && ++viewers > most_viewers)
            visitor.turn_away("there are too many viewers");
        else if (!visitor.is_viewer() && strangers-- > most_strangers)
            visitor.turn_away("too many others are connecting");
    }
}

} // namespace remote
