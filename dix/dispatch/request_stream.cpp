#include "dix/dispatch/request_stream.hpp"

#include <algorithm>

namespace dix {

std::optional<RequestStream::Request> RequestStream::next_of_any_kind()
{
    if (to_discard_ > 0) {
        const auto count = std::min<wire::Count>(to_discard_, input_.size());
        input_.consume(count);
        to_discard_ -= count;
    }
    missing_ = 0;
    const wire::Bytes bytes = input_.bytes();
    std::size_t header_size = 4;
    if (bytes.size() < header_size)
        return std::nullopt;
    wire::Count length = wire::load<std::uint16_t>(&bytes[2], order_);
    if (length == 0 && longest_big_request_ != 0) {
        header_size = 8;
        if (bytes.size() < header_size)
            return std::nullopt;
        length = wire::load<std::uint32_t>(&bytes[4], order_);
        is_broken_ = length == 0;
        if (is_broken_)
            return std::nullopt;
    }

    const wire::Count size = 4 * length;
    if (size < header_size || length > std::max(longest_request, longest_big_request_)) {
        to_discard_ = std::max<wire::Count>(size, header_size);
        return Request{bytes[0], bytes[1], std::nullopt};
    }
    if (bytes.size() < size) {
        missing_ = size - bytes.size();
        return std::nullopt;
    }
    input_.consume(size);
    return Request{bytes[0], bytes[1], bytes.subspan(header_size, size - header_size), bytes.first(size)};
}

} // namespace dix
