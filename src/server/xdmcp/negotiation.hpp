#pragma once

#include "os/event_loop.hpp"
#include "src/server/xdmcp/challenge.hpp"
#include "src/server/xdmcp/packets.hpp"
#include "src/server/xdmcp/routes.hpp"

#include <list>

namespace server::xdmcp {

enum class Outcome {
    /// The manager ended the session.
    finished,
    /// The manager did not answer, or has forgotten the session. Another attempt may succeed.
    lost,
    /// The manager refused a session, or its authentication or authorization is unacceptable.
    refused,
};

/// Runs XDMCP's display state machine for one session. It finds a manager, requests a session, and checks periodically
/// that the manager is still there. It logs any failure.
class Negotiation : os::Pinned {
public:
    /// This callback runs before the manager is asked to connect. It receives the manager's cookie, which is empty if
    /// the manager uses none, and the manager's address.
    using Admit = std::function<void(const std::string& cookie, const Address& manager)>;

    Negotiation(os::EventLoop& loop, Settings settings, std::span<const Route> routes, int display, Admit admit);

    bool awaits_connection() const { return state_ == State::managing; }
    void note_connection();
    void note_disconnection() { end(Outcome::finished); }

    std::optional<Outcome> outcome() const { return outcome_; }

private:
    enum class State { querying, requesting, managing, running, checking, over };

    struct Channel {
        Route route;
        os::Fd socket;
        std::optional<os::Watch> watch;
    };

    void receive(const Channel& channel);
    void on_answer_to_query(const Answer& answer, const Channel& channel, const Address& sender);
    void on_answer(const Answer& answer);
    void on_accept(const Answer& answer);
    void enter(State state);
    void on_timeout();
    void transmit();
    void give_up(Outcome outcome, const std::string& reason);
    void end(Outcome outcome);

    const Settings settings_;
    const Challenge challenge_{settings_.key};
    const int display_;
    const Admit admit_;
    std::list<Channel> channels_;
    os::Timer timer_;
    State state_ = State::querying;
    int tries_ = 0;
    /// The channel is null until a manager has answered Willing.
    const Channel* channel_ = nullptr;
    Address manager_;
    Address own_address_;
    std::uint32_t session_ = 0;
    std::optional<Outcome> outcome_;
};

} // namespace server::xdmcp
