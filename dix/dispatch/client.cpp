#include "dix/dispatch/client.hpp"

#include "dix/server.hpp"
#include "os/log.hpp"

namespace dix {

Client::Client(Server& server, Owner& owner, os::Connection connection, wire::Order order, std::string shown_cookie)
    : cookie{std::move(shown_cookie)},
      request_table{&server.requests},
      server_{server},
      resources_{server.resources},
      owner_{owner},
      connection_{std::move(connection)},
      order_{order},
      requests_{connection_.input(), order},
      watch_{server.loop, connection_.descriptor(),
             [this](os::Readiness ready) { server_.dispatcher.wake(*this, ready); }},
      waiter_{server.dispatcher.holds, [this] { server_.dispatcher.schedule(*this); }, this}
{
    connection_.allow_descriptors(server.settings.limits.descriptors);
}

x::Atom Client::intern(std::string_view name) const
{
    if (const x::Atom known = server_.atoms.find(name))
        return known;
    account().add_atom(name);
    return server_.atoms.intern(name);
}

x::Id Client::unused_id(x::Id id) const
{
    if (!owner_.in_range(id) || owner_.resources.find(id))
        throw x::BadIDChoice{id};
    return id;
}

bool Client::has_room_for_event()
{
    if (doomed_)
        return false;
    // Others cause a client's events, so back-pressure cannot slow them down.
    events_unread_ = std::min(events_unread_, connection_.output().size() / sizeof wire::Event::bytes) + 1;
    if (events_unread_ * sizeof wire::Event::bytes > account().limits().unread_output)
        disconnect("it has stopped reading its events (see -maxoutput)");
    return !doomed_;
}

bool Client::has_room_for_bulk()
{
    if (connection_.output().size() > account().limits().unread_output)
        disconnect("it has stopped reading its replies (see -maxoutput)");
    return !doomed_;
}

void Client::disconnect(std::string_view reason)
{
    if (!doomed_)
        os::log::warning("disconnecting {}: {}", account().holder(), reason);
    server_.dispatcher.doom(*this);
}

void Client::send(wire::Event event)
{
    post_or_disconnect([&] {
        if ((censor && !censor(event)) || !has_room_for_event())
            return;
        if (event.code() != x::KeymapNotifyEvent::code)
            wire::store<std::uint16_t>(&event.bytes[2], sequence_, wire::Order::native);
        event.reorder(order_);
        std::ranges::copy(event.bytes, connection_.output().extend(event.bytes.size()));
        note_output();
        server_.dispatcher.traffic.message.emit(*this, event.bytes);
    });
}

void Client::send_error(const wire::Error& error, int major_opcode, int minor_opcode)
{
    post_or_disconnect([&] {
        wire::Writer out = writer();
        x::ErrorPacket{error.code(), static_cast<std::uint16_t>(sequence_), error.value(), minor_opcode, major_opcode}
            .encode(out);
        out.finish();
        post(out);
    });
}

void Client::post(wire::Writer& message)
{
    if (!message.descriptors().empty())
        connection_.attach(std::move(message.descriptors()), message.size());
    server_.dispatcher.traffic.message.emit(*this, connection_.output().bytes().last(message.size()));
}

void Client::resume()
{
    suspended_ = false;
    server_.dispatcher.schedule(*this);
}

void Client::wait_for_drawing_on(const render::Buffer& buffer)
{
    // A buffer can be drawn on again as soon as it is finished, so a request waits only once for each that it may use.
    constexpr int most_buffers = 3;
    if (gpu_waits_ == most_buffers)
        return;
    ++gpu_waits_;
    await_callback([&](const auto& callback) { return buffer.await_drawing(server_.loop, callback); });
}

void Client::await_callback(const std::function<os::Subscription(const std::function<void()>&)>& subscribe)
{
    callback_wait_ = subscribe([this] {
        callback_wait_.reset();
        server_.dispatcher.schedule(*this);
    });
    if (callback_wait_)
        throw Blocked{};
}

void Client::sleep(os::Clock::duration duration, std::function<void()> before_resuming)
{
    sleep_.emplace(server_.loop, [this, action = std::move(before_resuming)] {
        server_.dispatcher.schedule(*this);
        action();
    });
    sleep_->start(duration);
}

wire::Writer Client::writer()
{
    note_output();
    return {connection_.output(), order_, static_cast<std::uint16_t>(sequence_)};
}

void Client::note_output()
{
    if (!has_new_output_)
        server_.dispatcher.note_output(*this);
}

} // namespace dix
