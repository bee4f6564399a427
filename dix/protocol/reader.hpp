#pragma once

#include "dix/protocol/list.hpp"
#include "os/fd.hpp"

namespace wire {

/// Reads neighbouring fields, which a Reader has found to be there.
struct FieldReader {
    const std::uint8_t* first = nullptr;
    Order order = Order::native;

    template <std::integral T>
    [[gnu::always_inline]] T load(std::size_t offset) const
    {
        return wire::load<T>(first + offset, order);
    }
};

/// Reads the body of one request, and throws BadLength rather than pass its end.
/// A value out of range is only noted, and thrown by finish(), so that a wrong length is reported first.
class Reader {
public:
    Reader(Bytes body, Order order, std::uint8_t header_byte = 0, std::vector<os::Fd>* descriptors = nullptr)
        : body_{body}, order_{order}, header_byte_{header_byte}, descriptors_{descriptors}
    {}

    Order order() const { return order_; }
    /// Returns the request's second byte, in which core requests carry a field.
    std::uint8_t header_byte() const { return header_byte_; }
    std::size_t remaining() const { return body_.size() - position_; }

    [[gnu::always_inline]] Bytes bytes(Count count)
    {
        if (count > remaining())
            fail_length();
        position_ += count;
        return body_.subspan(position_ - count, count);
    }
    [[gnu::always_inline]] FieldReader fields(Count size) { return {bytes(size).data(), order_}; }
    void skip(Count count) { bytes(count); }
    void align(Count unit) { skip(round_up(position_, unit) - position_); }

    template <class T>
    [[gnu::always_inline]] T read()
    {
        return load<T>(bytes(size_on_wire<T>()).data(), order_);
    }

    template <class T, std::size_t Size>
    std::array<T, Size> array()
    {
        return load_array<T, Size>(bytes(Size * sizeof(T)).data(), order_);
    }

    std::string_view text(Count count)
    {
        const auto taken = bytes(count);
        return {reinterpret_cast<const char*>(taken.data()), taken.size()};
    }

    template <class T>
    List<T> list(Count count)
    {
        if (count > remaining() / size_on_wire<T>())
            fail_length();
        return {bytes(count * size_on_wire<T>()), order_};
    }

    /// Decodes `count` elements that vary in size or need checking. Memory use grows with the data that is present, not
    /// with the count that the client claims.
    template <class T>
    std::vector<T> decode_each(Count count)
    {
        std::vector<T> elements;
        for (Count i = 0; i < count; ++i)
            elements.push_back(T::decode(*this));
        return elements;
    }

    template <class T>
    std::vector<T> decode_rest()
    {
        std::vector<T> elements;
        while (remaining() >= 4)
            elements.push_back(T::decode(*this));
        return elements;
    }

    /// Takes the oldest descriptor that the client has passed. Throws BadMatch if there is none.
    os::Fd descriptor();

    bool boolean(std::uint32_t value) { return allow(value <= 1, value) != 0; }
    /// Returns the mask, or throws BadValue if it has an undefined bit. The error cannot wait for finish(), because a
    /// mask may determine which fields follow it.
    static std::uint32_t mask(std::uint32_t value, std::uint32_t defined)
    {
        if (value & ~defined)
            fail_value(value);
        return value;
    }

    template <class Enum>
    Enum enumerator(std::uint32_t value)
    {
        return static_cast<Enum>(allow(is_defined(static_cast<Enum>(value)), value));
    }

    /// Checks that only padding is left, and that every value was in range.
    void finish() const
    {
        if (remaining() >= 4)
            fail_length();
        if (bad_value_)
            fail_value(*bad_value_);
    }

private:
    std::uint32_t allow(bool allowed, std::uint32_t value)
    {
        if (!allowed && !bad_value_)
            bad_value_ = value;
        return value;
    }
    [[noreturn]] static void fail_length();
    [[noreturn]] static void fail_value(std::uint32_t value);

    Bytes body_;
    std::size_t position_ = 0;
    Order order_;
    std::uint8_t header_byte_;
    std::vector<os::Fd>* descriptors_;
    std::optional<std::uint32_t> bad_value_;
};

} // namespace wire
