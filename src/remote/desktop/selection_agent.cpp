#include "src/remote/desktop/selection_agent.hpp"

#include "dix/window/tree.hpp"

#include <sys/socket.h>

namespace remote {
namespace {

/// Any client can send the agent events, so those beyond this many in one round are dropped.
constexpr std::size_t most_waiting_events = 256;

} // namespace

SelectionAgent::SelectionAgent(dix::Server& server, std::function<void(const wire::Event&)> on_event)
    : server_{server}, on_event_{std::move(on_event)}, soon_{server.loop, [this] { hand_over_events(); }}
{}

dix::Window* SelectionAgent::window() const
{
    return client_ ? server_.resources.find<dix::Window>(client_->owner().base) : nullptr;
}

bool SelectionAgent::connect()
{
    if ((!client_ || !far_end_) && !add_client())
        return false;
    if (window())
        return true;
    dix::Window& root = server_.screens.front()->root();
    auto& made = server_.resources.create<dix::Window>(client_->owner().base, root.screen(), &root,
                                                       dix::Geometry{{-1, -1}, {1, 1}}, root.visual(), 0);
    made.attributes.override_redirect = true;
    made.selections.select(*client_, x::event_mask::property_change);
    add_to_tree(made);
    return true;
}

bool SelectionAgent::add_client()
{
    std::array<int, 2> ends{};
    if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0, ends.data()) < 0)
        return false;
    os::Fd far_end{ends[0]};
    os::Connection connection{os::Fd{ends[1]}};
    dix::Owner* const owner = server_.resources.add_owner();
    if (!owner)
        return false;
    server_.dispatcher.add_client(*owner, std::move(connection), wire::Order::native, "");
    far_end_ = std::move(far_end);
    client_ = owner->client;
    client_->censor = [this, queue = std::weak_ptr{events_}](wire::Event& event) {
        if (const auto events = queue.lock(); events && events->size() < most_waiting_events) {
            events->push_back(event);
            soon_.start({});
        }
        return false;
    };
    return true;
}

void SelectionAgent::hand_over_events()
{
    for (const wire::Event& event : std::exchange(*events_, {}))
        if (window())
            on_event_(event);
}

} // namespace remote
