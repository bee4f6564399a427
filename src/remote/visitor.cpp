#include "src/remote/visitor.hpp"

#include "os/log.hpp"

#include <unistd.h>

namespace remote {
namespace {

/// A person may have to find and type a password in this time.
constexpr std::chrono::minutes time_to_connect{2};
constexpr std::chrono::milliseconds refusal_delay{500};

} // namespace

Visitor::Visitor(Desktop& desktop, os::Fd socket, const Entrance& entrance, std::function<void()> on_change)
    : desktop_{desktop},
      entrance_{entrance},
      on_change_{std::move(on_change)},
      stream_{desktop.input.server.loop, std::move(socket), [this] { on_ready(); }},
      alarm_{desktop.input.server.loop, [this] { on_ready(); }},
      patience_{desktop.input.server.loop, [this] { finish(); }}
{
    patience_.start(time_to_connect);
    if (const auto& user = stream_.peer().credentials; user && user->uid != ::geteuid() && user->uid != 0)
        turn_away("the socket is only for the server's own user");
    else if (!entrance_.site)
        handshake_.emplace(stream_, entrance_.passwords, alarm_);
}

void Visitor::on_ready()
{
    if (is_finished_)
        return;
    try {
        stream_.transfer();
        advance();
    } catch (const std::bad_alloc&) {
        turn_away("there is no memory for it");
    } catch (const std::exception& failure) {
        turn_away(failure.what());
    }
}

void Visitor::advance()
{
    if (!handshake_ && !is_answered_)
        answer_request();
    if (is_answered_) {
        if (!refusal_.empty() && !alarm_.running())
            stream_.send(bytes_of(std::exchange(refusal_, {})));
        if (refusal_.empty() && stream_.is_drained())
            finish();
        return;
    }
    if (const auto rights = handshake_ && !session_ ? handshake_->advance() : std::nullopt) {
        const Rights granted = entrance_.is_view_only ? Rights::view : *rights;
        session_.emplace(stream_, desktop_, granted, alarm_);
        patience_.stop();
        os::log::info("a viewer has connected: {}{}", stream_.peer().describe(),
                      granted == Rights::view ? ", view only" : "");
        on_change_();
    }
    if (session_)
        session_->advance();
    if (stream_.has_ended())
        finish();
}

void Visitor::answer_request()
{
    const auto request = HttpRequest::parse(text_of(stream_.input().bytes()));
    if (!request)
        return;
    stream_.input().consume(request->size);
    Site::Answer answer = entrance_.site->answer(*request);
    if (answer.kind == Site::Answer::Kind::refusal) {
        os::log::warning("refused a viewer, {}: {}", stream_.peer().describe(), answer.reason);
        refusal_ = std::move(answer.text);
        alarm_.start(refusal_delay);
    } else {
        stream_.send(bytes_of(answer.text));
    }
    if (answer.kind == Site::Answer::Kind::websocket) {
        stream_.upgrade();
        handshake_.emplace(stream_, entrance_.passwords, alarm_);
    } else {
        stream_.end_input();
        is_answered_ = true;
    }
}

void Visitor::turn_away(std::string_view reason)
{
    finish();
    os::log::warning("{} a viewer, {}: {}", session_ ? "disconnecting" : "refused", stream_.peer().describe(), reason);
}

void Visitor::finish()
{
    is_finished_ = true;
    on_change_();
}

} // namespace remote
