#pragma once

#include "dix/protocol/reader.hpp"
#include "os/byte_queue.hpp"

namespace dix {

/// Cuts a client's input into requests, and stays in step whatever lengths the client claims.
class RequestStream {
public:
    /// In units of four bytes, without BIG-REQUESTS.
    static constexpr std::uint32_t longest_request = 0xffff;
    struct Request {
        int major_opcode;
        std::uint8_t header_byte;
        /// Valid until more is received. Empty if the length is impossible.
        std::optional<wire::Bytes> body;
        /// With the header.
        wire::Bytes whole;
    };

    RequestStream(os::ByteQueue& input, wire::Order order) : input_{input}, order_{order} {}

    void allow_big_requests(std::uint32_t longest) { longest_big_request_ = longest; }

    /// Takes the next request, if all of it has arrived.
    std::optional<Request> next();
    /// After next() came back empty: how much more the request needs.
    std::size_t missing() const { return missing_; }

private:
    os::ByteQueue& input_;
    wire::Order order_;
    /// Zero until they are allowed.
    std::uint32_t longest_big_request_ = 0;
    std::size_t missing_ = 0;
    wire::Count to_discard_ = 0;
};

} // namespace dix
