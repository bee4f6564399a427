#pragma once

#include "dix/protocol/wire.hpp"
#include "os/byte_queue.hpp"
#include "os/fd.hpp"

#include <algorithm>
#include <limits>
#include <ranges>
#include <vector>

namespace wire {

/// Fills in neighbouring fields that a Writer has added as zeros. It is valid until the Writer adds more.
struct FieldWriter {
    std::uint8_t* first = nullptr;
    Order order = Order::native;

    template <std::integral T>
    [[gnu::always_inline]] void store(std::size_t offset, auto value) const
    {
        wire::store<T>(first + offset, value, order);
    }
};

/// Appends one message to a client's output. Padding is always zero.
/// Unless finish() is reached the message is taken back, so an exception never leaves half of one behind.
class Writer {
public:
    Writer(os::ByteQueue& output, Order order, int sequence = 0)
        : output_{output}, start_{output.size()}, order_{order}, sequence_{sequence}
    {}
    Writer(const Writer&) = delete;
    Writer& operator=(const Writer&) = delete;
    ~Writer()
    {
        if (!finished_)
            output_.truncate(start_);
    }

    Order order() const { return order_; }
    std::size_t size() const { return output_.size() - start_; }

    template <std::integral T>
    void write(auto value)
    {
        store<T>(output_.extend(sizeof(T)), value, order_);
    }

    /// Writes the first `count` elements, which the list must have.
    template <class T>
    void list(const auto& elements, Count count)
    {
        if (count > std::size(elements))
            fail_count();
        if constexpr (std::is_class_v<T>) {
            for (Count i = 0; i < count; ++i)
                elements[i].encode(*this);
        } else if constexpr (sizeof(T) == 1) {
            std::copy_n(std::data(elements), count, output_.extend(count));
        } else {
            for (Count i = 0; i < count; ++i)
                write<T>(elements[i]);
        }
    }

    /// Adds zeros, for the caller to store fields in.
    FieldWriter fields(Count size);
    /// Adds the first eight bytes of a reply or a generic event, with its code and sequence number.
    FieldWriter header(int code);
    void pad(Count count) { fields(count); }
    void align(Count unit) { pad(round_up(size(), unit) - size()); }

    /// Adds space for a payload that is made in place. The caller must fill all of it.
    std::span<std::uint8_t> payload(Count count) { return {output_.extend(count), static_cast<std::size_t>(count)}; }

    /// Adds a copy of a descriptor, to go with the message. Throws BadAlloc if the process has too many.
    void descriptor(const os::Fd& original);
    std::vector<os::Fd>& descriptors() { return descriptors_; }

    /// Overwrites a field, for a length that is known only at the end.
    template <std::integral T>
    void patch(std::size_t offset, auto value)
    {
        store<T>(&output_.bytes()[start_ + offset], value, order_);
    }

    void finish() { finished_ = true; }
    /// Pads a reply or a generic event, fills in its length, and finishes.
    void finish_reply();

private:
    [[noreturn]] static void fail_count();

    os::ByteQueue& output_;
    std::size_t start_;
    Order order_;
    int sequence_;
    std::vector<os::Fd> descriptors_;
    bool finished_ = false;
};

/// Returns how many of a list's elements a count field of type T can announce. Any further elements are not sent.
template <std::integral T>
Count count_within(const auto& elements)
{
    return std::min<Count>(std::size(elements), std::numeric_limits<T>::max());
}

/// Returns the sum of `term` over a list, for lengths that the protocol defines that way.
Count sum_of(const auto& elements, auto term)
{
    Count sum = 0;
    for (const auto& element : elements)
        sum += term(element);
    return sum;
}

} // namespace wire
