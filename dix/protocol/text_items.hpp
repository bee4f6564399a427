#pragma once

#include "dix/protocol/xproto.hpp"

namespace x {

/// Holds an item of PolyText8 (of `char`) or PolyText16 (of Char2b), which xcb-proto leaves as bytes.
template <class Character>
struct TextItem {
    std::optional<Id> font;
    int delta = 0;
    wire::List<Character> string;
};

template <class Character>
class TextItems {
public:
    // Fonts are sent most significant byte first, and nothing else here is longer than a byte.
    explicit TextItems(wire::Bytes items)
        : in_{items, std::endian::native == std::endian::big ? wire::Order::native : wire::Order::swapped}
    {}

    /// Returns the next item, or nothing at the end. Throws BadLength for an item that runs past the end of the
    /// request.
    std::optional<TextItem<Character>> next()
    {
        constexpr int font_shift = 255;
        if (in_.remaining() <= 2) // Padding, or an item that would do nothing.
            return std::nullopt;
        const int length = in_.read<std::uint8_t>();
        if (length == font_shift)
            return TextItem<Character>{.font = in_.read<Id>()};
        return TextItem<Character>{.delta = in_.read<std::int8_t>(), .string = in_.list<Character>(length)};
    }

private:
    wire::Reader in_;
};

} // namespace x
