#include "src/server/xdmcp/negotiation.hpp"

#include "dix/access/authority.hpp"
#include "os/log.hpp"

#include <cstring>

namespace server::xdmcp {
namespace {

using Kind = Answer::Kind;

/// With waits of 2, 4, 8, 16 and then 32 seconds, these make the protocol's limits of 126 and 30 seconds.
constexpr int most_tries = 7;
constexpr int most_keep_alives = 4;
constexpr int most_doublings = 4;

constexpr std::size_t largest_packet = 8192;

} // namespace

Negotiation::Negotiation(os::EventLoop& loop, Settings settings, std::span<const Route> routes, int display,
                         Admit admit)
    : settings_{std::move(settings)},
      display_{display},
      admit_{std::move(admit)},
      timer_{loop, [this] { on_timeout(); }}
{
    for (const Route& route : routes) {
        Channel& channel = channels_.emplace_back();
        channel.route = route;
        channel.socket = route.open();
        channel.watch.emplace(loop, channel.socket.get(), [this, &channel](os::Readiness) { receive(channel); });
    }
    enter(State::querying);
}

void Negotiation::note_connection()
{
    os::log::info("XDMCP: {} has started a session", manager_.describe());
    enter(State::running);
}

void Negotiation::receive(const Channel& channel)
{
    Packet packet(largest_packet);
    Address sender;
    const ssize_t size = ::recvfrom(channel.socket.get(), packet.data(), packet.size(), 0, sender.get(), &sender.size);
    const auto answer = parse_answer(std::span{packet}.first(std::max<ssize_t>(size, 0)));
    if (answer && state_ == State::querying)
        on_answer_to_query(*answer, channel, sender);
    else if (answer && &channel == channel_ && sender.host() == manager_.host())
        on_answer(*answer);
}

void Negotiation::on_answer_to_query(const Answer& answer, const Channel& channel, const Address& sender)
{
    const bool is_direct = settings_.search == Search::direct;
    // Whoever is taken for the manager gets the user's password.
    if (is_direct && sender.host() != channel.route.to.host())
        return os::log::debug("XDMCP: ignored an answer from {}, which was not asked", sender.describe());
    if (is_direct && answer.kind == Kind::unwilling)
        return give_up(Outcome::refused,
                       fmt::format("{} is unwilling to manage this display: {}", sender.describe(), answer.status));
    if (answer.kind != Kind::willing)
        return;
    if (answer.authentication_name != challenge_.name)
        return os::log::warning("XDMCP: passed over {}, which {}", sender.describe(),
                                settings_.key ? "cannot prove that it has the key of -cookie"
                                              : "wants a key, as given by -cookie");
    if (const auto own = channel.route.own_address(sender)) {
        channel_ = &channel;
        manager_ = sender;
        own_address_ = *own;
        enter(State::requesting);
    }
}

void Negotiation::on_answer(const Answer& answer)
{
    const auto is = [&](State state, Kind kind) { return state_ == state && answer.kind == kind; };
    const bool is_ours = answer.session == session_;
    if (is(State::requesting, Kind::accept))
        on_accept(answer);
    else if (is(State::requesting, Kind::decline))
        give_up(Outcome::refused, fmt::format("{} declined a session: {}", manager_.describe(), answer.status));
    else if (is(State::managing, Kind::refuse) && is_ours)
        // The manager has moved on to another session ID. The timer asks again, so that two machines cannot spin.
        state_ = State::requesting;
    else if (is(State::managing, Kind::failed) && is_ours)
        give_up(Outcome::refused, fmt::format("{} could not start a session: {}", manager_.describe(), answer.status));
    else if (is(State::checking, Kind::alive) && is_ours && answer.is_running)
        enter(State::running);
    else if (is(State::checking, Kind::alive))
        give_up(Outcome::lost, manager_.describe() + " no longer runs this session");
}

void Negotiation::on_accept(const Answer& answer)
{
    if (settings_.key &&
        (answer.authentication_name != challenge_.name || answer.authentication_data != challenge_.answer))
        return give_up(Outcome::refused, manager_.describe() + " does not have the key of -cookie");
    const bool has_cookie = answer.authorization_name == dix::cookie_protocol && !answer.authorization_data.empty();
    if (!has_cookie && !answer.authorization_name.empty())
        return give_up(Outcome::refused, fmt::format("{} chose {}; set it to use {}", manager_.describe(),
                                                     answer.authorization_name, dix::cookie_protocol));
    session_ = answer.session;
    admit_(has_cookie ? answer.authorization_data : "", manager_);
    enter(State::managing);
}

void Negotiation::enter(State state)
{
    state_ = state;
    tries_ = 0;
    if (state == State::running)
        timer_.start(settings_.keep_alive_interval);
    else
        transmit();
}

void Negotiation::on_timeout()
{
    if (state_ == State::running)
        enter(State::checking);
    else if (tries_ < (state_ == State::checking ? most_keep_alives : most_tries))
        transmit();
    else if (state_ == State::querying)
        give_up(Outcome::lost,
                fmt::format("no display manager answers; check that one listens on UDP port {}", settings_.port));
    else
        give_up(Outcome::lost, manager_.describe() + " has stopped answering");
}

void Negotiation::transmit()
{
    const auto send = [](const Channel& channel, const Address& to, const Packet& packet) {
        // The network may be up by the next try.
        if (::sendto(channel.socket.get(), packet.data(), packet.size(), 0, to.get(), to.size) < 0)
            os::log::warning("XDMCP: cannot send to {}: {}", to.describe(), std::strerror(errno));
    };
    if (state_ == State::querying) {
        for (const Channel& channel : channels_)
            send(channel, channel.route.to, query_packet(*settings_.search, challenge_.name));
    } else if (state_ == State::requesting) {
        send(*channel_, manager_,
             request_packet(display_, own_address_.host(), challenge_.name, challenge_.question, settings_.display_id));
    } else if (state_ == State::managing) {
        send(*channel_, manager_, manage_packet(session_, display_, settings_.display_class));
    } else {
        send(*channel_, manager_, keep_alive_packet(session_, display_));
    }
    timer_.start(settings_.first_wait * (1 << std::min(tries_++, most_doublings)));
}

void Negotiation::give_up(Outcome outcome, const std::string& reason)
{
    os::log::error("XDMCP: {}", reason);
    end(outcome);
}

void Negotiation::end(Outcome outcome)
{
    if (std::exchange(state_, State::over) != State::over)
        outcome_ = outcome;
    timer_.stop();
}

} // namespace server::xdmcp
