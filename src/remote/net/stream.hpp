#pragma once

#include "os/connection.hpp"
#include "os/event_loop.hpp"
#include "src/remote/net/websocket.hpp"

namespace remote {

/// A viewer's connection: plain bytes, or after upgrade() the bytes in a WebSocket. It never blocks.
class Stream : os::Pinned {
public:
    /// `on_ready` is called from the event loop when the socket needs transfer().
    Stream(os::EventLoop& loop, os::Fd socket, const std::function<void()>& on_ready);

    const os::Peer& peer() const { return connection_.peer(); }
    /// Reads what has arrived, and writes what the socket takes.
    void transfer();
    os::ByteQueue& input() { return websocket_ ? websocket_->payload() : connection_.input(); }
    /// Returns whether nothing more will arrive, and the caller is not behind with what has.
    bool has_ended() const { return has_ended_ && !is_held_; }

    /// Sends what the socket takes, and queues the rest. The caller bounds that by waiting for is_drained().
    void send(Bytes bytes);
    bool is_drained() const { return connection_.output().empty(); }

    /// Takes all further bytes, in both directions, as WebSocket frames.
    void upgrade();
    /// Reads nothing for as long as the caller is behind with what has arrived.
    void hold_input(bool is_held);
    /// Reads nothing more.
    void end_input();

private:
    bool is_listening() const;
    void flush();

    os::Connection connection_;
    std::optional<WebSocket> websocket_;
    os::Watch watch_;
    /// A peer's input can cause output. So once it has sent much without reading, it is not heard until it reads.
    std::size_t received_while_stalled_ = 0;
    bool is_held_ = false;
    bool has_ended_ = false;
};

} // namespace remote
