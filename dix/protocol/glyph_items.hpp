#pragma once

#include "dix/protocol/render.hpp"

namespace x::render {

/// Holds an item of CompositeGlyphs8, 16 or 32, which xcb-proto leaves as bytes.
template <class Name>
struct GlyphItem {
    std::optional<Id> glyph_set;
    int delta_x = 0;
    int delta_y = 0;
    wire::List<Name> glyphs;
};

template <class Name>
class GlyphItems {
public:
    GlyphItems(wire::Bytes items, wire::Order order) : in_{items, order} {}

    /// Returns the next item, or nothing at the end. Throws BadLength for an item that runs past the end of the
    /// request.
    std::optional<GlyphItem<Name>> next()
    {
        constexpr int glyph_set_shift = 255;
        constexpr std::size_t header_size = 8;
        if (in_.remaining() < header_size)
            return std::nullopt;
        const int length = in_.read<std::uint8_t>();
        in_.skip(3);
        GlyphItem<Name> item{.delta_x = in_.read<std::int16_t>(), .delta_y = in_.read<std::int16_t>()};
        // The specification has this ID most significant byte first, but libraries send it in their own order.
        if (length == glyph_set_shift)
            return GlyphItem<Name>{.glyph_set = in_.read<Id>()};
        item.glyphs = in_.list<Name>(length);
        in_.align(4);
        return item;
    }

private:
    wire::Reader in_;
};

} // namespace x::render
