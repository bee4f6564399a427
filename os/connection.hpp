#pragma once

#include "os/byte_queue.hpp"
#include "os/fd.hpp"

#include <optional>
#include <vector>

#include <sys/types.h>

namespace os {

/// Identifies the process at the other end of a Unix socket, as the kernel reports it.
struct Credentials {
    pid_t pid;
    uid_t uid;
    gid_t gid;
};

struct Peer {
    /// Only the peer of a Unix socket has credentials.
    std::optional<Credentials> credentials;
    /// A TCP peer has the 4 or 16 bytes of its address here, in network order.
    std::vector<std::uint8_t> address;

    bool is_on_this_machine() const;
    std::string describe() const;
    /// Returns the name of the peer's program, or an empty string if it is unknown.
    std::string program() const;
};

/// Wraps a non-blocking stream socket, with a buffer each way. A Unix socket also carries descriptors.
class Connection {
public:
    explicit Connection(Fd socket);

    int descriptor() const { return socket_.get(); }
    const Peer& peer() const { return peer_; }
    ByteQueue& input() { return input_; }
    ByteQueue& output() { return output_; }
    const ByteQueue& output() const { return output_; }
    /// Sets how many descriptors the peer may pass, without requests that use them, before it is cut off. The limit
    /// starts at zero.
    void allow_descriptors(std::size_t count) { most_descriptors_ = count; }
    /// Returns the descriptors that the peer has passed, oldest first.
    std::vector<Fd>& received_descriptors() { return received_descriptors_; }

    /// Attaches descriptors to the message that makes up the last `message_size` bytes of output().
    void attach(std::vector<Fd> descriptors, std::size_t message_size);
    std::size_t unsent_attachments() const { return attachments_.size(); }

    /// Reads what has arrived, making room for `expected` more bytes. Returns whether there was any.
    bool receive(std::size_t expected = 0);
    /// Writes what the socket takes. Output for a peer that has gone is dropped.
    void flush();
    /// Returns whether nothing more will arrive. What did arrive is still in input().
    bool ended() const { return ended_; }

private:
    struct Attachment {
        /// The message starts at this offset among all bytes ever queued.
        std::uint64_t position;
        std::vector<Fd> descriptors;
    };

    /// Sends as far as the next message with descriptors. Returns whether the socket took all of that.
    bool send_some();

    Fd socket_;
    Peer peer_;
    ByteQueue input_;
    ByteQueue output_;
    std::vector<Fd> received_descriptors_;
    std::vector<Attachment> attachments_;
    std::size_t most_descriptors_ = 0;
    std::uint64_t bytes_sent_ = 0;
    std::size_t batch_size_;
    bool ended_ = false;
};

} // namespace os
