#pragma once

#include "dix/resource/resource.hpp"
#include "fonts/font.hpp"

namespace dix {

/// Represents a client's name for an open font.
class Font : public Resource {
public:
    static constexpr ResourceType type{x::BadFont::number};

    Font(x::Id id, std::shared_ptr<const fonts::Font> opened) : Resource{type, id}, face{std::move(opened)} {}

    std::uint64_t footprint() const override { return (256 << 10) + face->own_bytes(); }

    const std::shared_ptr<const fonts::Font> face;
};

inline fonts::Code code_of(x::Char2b character)
{
    return static_cast<fonts::Code>(character.byte1 << 8 | character.byte2);
}

inline fonts::Code code_of(char character)
{
    return static_cast<unsigned char>(character);
}

} // namespace dix
