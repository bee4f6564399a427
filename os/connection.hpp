#pragma once

#include "os/byte_queue.hpp"
#include "os/fd.hpp"

#include <optional>
#include <vector>

#include <sys/types.h>

namespace os {

/// Who the kernel says is at the other end of a Unix socket.
struct Credentials {
    pid_t pid;
    uid_t uid;
    gid_t gid;
};

struct Peer {
    /// Set for Unix sockets.
    std::optional<Credentials> credentials;
    /// For TCP, the 4 or 16 bytes of the address, in network order.
    std::vector<std::uint8_t> address;

    bool is_on_this_machine() const;
    std::string describe() const;
};

/// A non-blocking stream socket, with a buffer each way.
class Connection {
public:
    explicit Connection(Fd socket);

    int descriptor() const { return socket_.get(); }
    const Peer& peer() const { return peer_; }
    ByteQueue& input() { return input_; }
    ByteQueue& output() { return output_; }

    /// Reads what has arrived, making room for `expected` more bytes. Returns whether there was any.
    bool receive(std::size_t expected = 0);
    /// Writes what the socket takes. Output for a peer that has gone is dropped.
    void flush();
    /// Whether nothing more will arrive. What did arrive is still in input().
    bool ended() const { return ended_; }

private:
    Fd socket_;
    Peer peer_;
    ByteQueue input_;
    ByteQueue output_;
    std::size_t batch_size_;
    bool ended_ = false;
};

} // namespace os
