#pragma once

#include "dix/protocol/wire.hpp"

#include <iterator>
#include <vector>

namespace wire {

template <class T>
constexpr std::size_t size_on_wire()
{
    if constexpr (std::is_class_v<T>)
        return T::wire_size;
    else
        return sizeof(T);
}

/// Views a request's list in the input buffer, and decodes elements as they are read. It is valid until the handler
/// returns.
template <class T>
class List {
public:
    class Iterator {
    public:
        using value_type = T;
        using difference_type = std::ptrdiff_t;

        Iterator() = default;
        Iterator(const std::uint8_t* position, Order order) : position_{position}, order_{order} {}

        T operator*() const { return load<T>(position_, order_); }
        Iterator& operator++()
        {
            position_ += size_on_wire<T>();
            return *this;
        }
        Iterator operator++(int)
        {
            const Iterator before = *this;
            ++*this;
            return before;
        }
        bool operator==(const Iterator&) const = default;

    private:
        const std::uint8_t* position_ = nullptr;
        Order order_ = Order::native;
    };

    List() = default;
    List(Bytes bytes, Order order) : bytes_{bytes}, order_{order} {}

    std::size_t size() const { return bytes_.size() / size_on_wire<T>(); }
    bool empty() const { return bytes_.empty(); }
    T operator[](std::size_t index) const { return load<T>(&bytes_[index * size_on_wire<T>()], order_); }
    Iterator begin() const { return {bytes_.data(), order_}; }
    Iterator end() const { return {bytes_.data() + bytes_.size(), order_}; }

    /// Writes `convert(element)` to `out` for `count` elements, starting at `first`. It tests the byte order only once.
    void convert(std::size_t first, std::size_t count, auto* out, auto&& convert) const
    {
        const std::uint8_t* from = bytes_.subspan(first * size_on_wire<T>(), count * size_on_wire<T>()).data();
        if (order_ == Order::native)
#pragma GCC unroll 4
            for (std::size_t i = 0; i < count; ++i)
                out[i] = convert(load<T>(from + i * size_on_wire<T>(), Order::native));
        else
            for (std::size_t i = 0; i < count; ++i)
                out[i] = convert((*this)[first + i]);
    }

    std::vector<T> to_vector() const
    {
        std::vector<T> elements;
        elements.reserve(size());
        for (const T element : *this)
            elements.push_back(element);
        return elements;
    }

private:
    Bytes bytes_;
    Order order_ = Order::native;
};

} // namespace wire
