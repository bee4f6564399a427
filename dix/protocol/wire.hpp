#pragma once

#include <array>
#include <bit>
#include <concepts>
#include <cstdint>
#include <cstring>
#include <exception>
#include <optional>
#include <span>
#include <string_view>

/// These are the building blocks of the generated protocol code. Request handlers see only Bytes, List, Event and
/// Error.
namespace wire {

using Bytes = std::span<const std::uint8_t>;

/// Lengths are computed in 64 bits, where no product of two wire fields overflows.
using Count = std::uint64_t;

/// These are values of the first byte of a message from the server. Any other value is the code of a 32-byte event.
constexpr int error_code = 0;
constexpr int reply_code = 1;
constexpr int generic_event_code = 35;

/// Gives a client's byte order, relative to this machine's.
enum class Order : bool { native, swapped };

constexpr Count round_up(Count size, Count unit)
{
    return (size + unit - 1) / unit * unit;
}

template <std::integral T>
constexpr T reordered(T value, Order order)
{
    if (order == Order::native)
        return value;
    if constexpr (sizeof(T) == 2)
        return static_cast<T>(__builtin_bswap16(value));
    else if constexpr (sizeof(T) == 4)
        return static_cast<T>(__builtin_bswap32(value));
    else if constexpr (sizeof(T) == 8)
        return static_cast<T>(__builtin_bswap64(value));
    return value;
}

template <std::integral T>
T load(const std::uint8_t* source, Order order)
{
    T value;
    std::memcpy(&value, source, sizeof value);
    return reordered(value, order);
}

template <class T>
    requires std::is_class_v<T>
T load(const std::uint8_t* source, Order order)
{
    return T::load(source, order);
}

/// Stores the low bits of `value`: coordinates wrap on the wire.
template <std::integral T>
void store(std::uint8_t* target, auto value, Order order)
{
    const T ordered = reordered(static_cast<T>(value), order);
    std::memcpy(target, &ordered, sizeof ordered);
}

template <class T, std::size_t Size>
std::array<T, Size> load_array(const std::uint8_t* source, Order order)
{
    std::array<T, Size> values;
    for (std::size_t i = 0; i < Size; ++i)
        values[i] = load<T>(source + i * sizeof(T), order);
    return values;
}

/// Converts data made of 8, 16 or 32-bit units, such as a property's, to or from a client's order.
void reorder_units(std::span<std::uint8_t> data, int bits, Order order);

/// Represents a protocol error. Handlers throw one of its generated kinds, such as x::BadValue.
class Error : public std::exception {
public:
    Error(int code, std::uint32_t value) : code_{code}, value_{value} {}

    int code() const { return code_; }
    std::uint32_t value() const { return value_; }
    const char* what() const noexcept override { return "X protocol error"; }

private:
    int code_;
    std::uint32_t value_;
};

/// Records where an event's 16 and 32-bit fields start, with one bit for each byte offset.
struct EventLayout {
    std::uint32_t shorts = 0;
    std::uint32_t longs = 0;
};

/// Holds any 32-byte event, encoded once in this machine's order, however many clients get it.
struct Event {
    static constexpr int sent_flag = 0x80;

    std::array<std::uint8_t, 32> bytes{};
    EventLayout layout;

    int code() const { return bytes[0] & ~sent_flag; }
    std::uint32_t word_at(std::size_t offset) const { return load<std::uint32_t>(&bytes.at(offset), Order::native); }
    /// Returns a copy with another event code, for events that share a layout, such as KeyPress and KeyRelease.
    Event with_code(int code) const;
    void reorder(Order order);
};

/// Holds the name, opcode, event codes and error codes of the core protocol or an extension. They are fixed at build
/// time.
struct Protocol {
    std::string_view name;
    int major_opcode;
    int first_event;
    int first_error;
    /// Returns the event's layout, or nothing if it belongs to another protocol. `detail` is the event's second byte.
    std::optional<EventLayout> (*event_layout)(int code, int detail);
    /// Returns the error's name, such as "Window", or an empty string if the error belongs to another protocol.
    std::string_view (*error_name)(int code);
    /// This text describes the layouts of the protocol's messages. dix::Description parses it.
    const char* description;
};

} // namespace wire
