#pragma once

#include "dix/protocol/reader.hpp"
#include "os/byte_queue.hpp"

namespace dix {

/// Cuts a client's input into requests, and stays in step when the client claims a wrong length.
class RequestStream {
public:
    /// This is the limit without BIG-REQUESTS, in units of four bytes.
    static constexpr std::uint32_t longest_request = 0xffff;
    struct Request {
        int major_opcode;
        std::uint8_t header_byte;
        /// The body is valid until more is received. There is none if the length is impossible.
        std::optional<wire::Bytes> body;
        /// These bytes include the header.
        wire::Bytes whole;
    };

    RequestStream(os::ByteQueue& input, wire::Order order) : input_{input}, order_{order} {}

    void allow_big_requests(std::uint32_t longest) { longest_big_request_ = longest; }

    /// Takes the next request, if all of it has arrived.
    std::optional<Request> next()
    {
        const wire::Bytes bytes = input_.bytes();
        const std::size_t size = bytes.size() < 4 ? 0 : 4 * wire::load<std::uint16_t>(&bytes[2], order_);
        if (size == 0 || size > bytes.size() || to_discard_ > 0)
            return next_of_any_kind();
        input_.consume(size);
        return Request{bytes[0], bytes[1], bytes.subspan(4, size - 4), bytes.first(size)};
    }
    /// Returns how many more bytes the request needs, after next() has returned nothing.
    std::size_t missing() const { return missing_; }
    /// Returns, after next() has returned nothing, whether it met a big request of length zero, which ends the
    /// connection on X.Org.
    bool is_broken() const { return is_broken_; }

private:
    std::optional<Request> next_of_any_kind();
    os::ByteQueue& input_;
    wire::Order order_;
    /// This is zero until big requests are allowed.
    std::uint32_t longest_big_request_ = 0;
    std::size_t missing_ = 0;
    wire::Count to_discard_ = 0;
    bool is_broken_ = false;
};

} // namespace dix
