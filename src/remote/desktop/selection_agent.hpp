#pragma once

#include "dix/server.hpp"

#include <deque>

namespace remote {

/// Gives the server what it needs to take part in selections: a client of its own, with an unmapped window.
///
/// The client sends no requests. Its events are handed over from the event loop, and never reach its socket.
class SelectionAgent : os::Pinned {
public:
    SelectionAgent(dix::Server& server, std::function<void(const wire::Event&)> on_event);

    /// Makes the client and the window, unless they exist. Another client can destroy either at any time. Returns false
    /// if the server has no room for another client.
    bool connect();
    /// Makes the client leave, as if it had exited.
    void disconnect() { far_end_ = {}; }

    /// These return null unless the agent is connected.
    dix::Client* client() const { return client_.get(); }
    dix::Window* window() const;

private:
    bool add_client();
    void hand_over_events();

    dix::Server& server_;
    std::function<void(const wire::Event&)> on_event_;
    os::Fd far_end_;
    os::Weak<dix::Client> client_;
    /// The client can outlive the agent, and puts its events here only while this exists.
    std::shared_ptr<std::deque<wire::Event>> events_ = std::make_shared<std::deque<wire::Event>>();
    os::Timer soon_;
};

} // namespace remote
