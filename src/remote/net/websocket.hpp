#pragma once

#include "os/handle.hpp"
#include "src/remote/encoding/bytes.hpp"

struct wslay_event_context;

namespace remote {

/// Carries a stream of bytes in WebSocket messages (RFC 6455), with the wslay library. It answers pings by itself.
class WebSocket : os::Pinned {
public:
    /// Throws std::runtime_error if wslay is missing, so that this is known before a browser connects.
    static void load_library();

    /// Frames are taken from `wire_input` and added to `wire_output`.
    WebSocket(os::ByteQueue& wire_input, os::ByteQueue& wire_output);
    ~WebSocket();

    /// Moves the contents of all frames that have arrived to payload(). Returns false once the peer has closed the
    /// WebSocket, or has broken its rules.
    bool receive();
    os::ByteQueue& payload() { return payload_; }
    /// Sends one binary message.
    void send(Bytes bytes);

private:
    struct Callbacks;

    /// Throws what the callbacks could not throw through the library.
    void check(int result) const;

    os::ByteQueue& wire_input_;
    os::ByteQueue& wire_output_;
    os::ByteQueue payload_;
    wslay_event_context* context_ = nullptr;
    bool is_in_control_frame_ = false;
    bool is_out_of_memory_ = false;
};

} // namespace remote
