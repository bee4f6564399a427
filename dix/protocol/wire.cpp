#include "dix/protocol/wire.hpp"

#include <algorithm>

namespace wire {

void reorder_units(std::span<std::uint8_t> data, int bits, Order order)
{
    const std::size_t size = bits / 8;
    if (order == Order::native || size < 2)
        return;
    for (std::size_t at = 0; at + size <= data.size(); at += size)
        std::ranges::reverse(data.subspan(at, size));
}

Event Event::with_code(int code) const
{
    Event event = *this;
    event.bytes[0] = static_cast<std::uint8_t>(code);
    return event;
}

void Event::reorder(Order order)
{
    if (order == Order::native)
        return;
    for (std::size_t at = 0; at < bytes.size(); ++at) {
        if (layout.shorts >> at & 1)
            std::ranges::reverse(std::span{bytes}.subspan(at, 2));
        if (layout.longs >> at & 1)
            std::ranges::reverse(std::span{bytes}.subspan(at, 4));
    }
}

} // namespace wire
