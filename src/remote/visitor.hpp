#pragma once

#include "src/remote/rfb/handshake.hpp"
#include "src/remote/rfb/session.hpp"
#include "src/remote/web/site.hpp"

namespace remote {

/// Says what a connection has to show, which depends on the socket that it came in by.
struct Entrance {
    /// If this is set, the connection starts with an HTTP request.
    const Site* site = nullptr;
    Passwords* passwords = nullptr;
    bool is_view_only = false;
};

/// One connection, through all of its stages: an HTTP request, RFB's handshake, and a viewer's session.
class Visitor : os::Pinned {
public:
    /// `on_change` is called when is_viewer() or is_finished() has become true. It must not destroy the visitor.
    Visitor(Desktop& desktop, os::Fd socket, const Entrance& entrance, std::function<void()> on_change);

    bool is_viewer() const { return session_.has_value(); }
    bool is_finished() const { return is_finished_; }
    /// Logs the reason, and finishes.
    void turn_away(std::string_view reason);

private:
    void on_ready();
    void advance();
    void answer_request();
    void finish();

    Desktop& desktop_;
    const Entrance entrance_;
    std::function<void()> on_change_;
    Stream stream_;
    os::Timer alarm_;
    os::Timer patience_;
    /// This HTTP refusal is sent when the alarm goes off.
    std::string refusal_;
    std::optional<Handshake> handshake_;
    std::optional<Session> session_;
    bool is_answered_ = false;
    bool is_finished_ = false;
};

} // namespace remote
