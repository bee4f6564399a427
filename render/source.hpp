#pragma once

#include "render/buffer/buffer.hpp"
#include "render/pixel_format.hpp"
#include "render/region/region.hpp"

#include <optional>
#include <variant>
#include <vector>

/// These types describe what RENDER composites from. Enumerators have the protocol's numbers.
namespace render {

/// Holds a number with 16 bits of fraction.
using Fixed = std::int32_t;
constexpr Fixed fixed_one = 1 << 16;

constexpr int floor_of(Fixed value)
{
    return value >> 16;
}

struct FixedPoint {
    Fixed x;
    Fixed y;
};

/// Holds a colour with premultiplied alpha, except in a gradient's stops.
struct Color {
    std::uint16_t red = 0;
    std::uint16_t green = 0;
    std::uint16_t blue = 0;
    std::uint16_t alpha = 0;

    /// Returns the colour with 8 bits for each channel.
    Pixel argb() const { return Pixel{alpha} >> 8 << 24 | Pixel{red} >> 8 << 16 | (green & 0xff00) | blue >> 8; }
};

inline constexpr Color opaque_white{0xffff, 0xffff, 0xffff, 0xffff};

struct Gradient {
    struct Stop {
        Fixed place;
        Color color;
    };
    struct Linear {
        FixedPoint start;
        FixedPoint end;
    };
    struct Radial {
        FixedPoint inner_center;
        FixedPoint outer_center;
        Fixed inner_radius;
        Fixed outer_radius;
    };
    struct Conical {
        FixedPoint center;
        /// The angle is in degrees.
        Fixed angle;
    };

    std::variant<Linear, Radial, Conical> shape;
    std::vector<Stop> stops;
};

/// Describes the pixels of a drawable as a picture.
struct Image {
    /// An image without a buffer is transparent.
    const Buffer* buffer = nullptr;
    /// The image lies at this box of the buffer. What lies outside the buffer is zero.
    Box box;
    PixelFormat format;
    /// If this is set, pixels outside it are zero too. It is in the image's coordinates.
    const Region* visible = nullptr;
};

/// An alpha map supplies or receives the alpha channel of another image.
struct AlphaMap {
    Image image;
    Point origin;
};

/// Holds a matrix, row by row, that leads from a picture's coordinates to those of its contents.
using Transform = std::array<std::array<Fixed, 3>, 3>;

enum class Repeat { none, normal, pad, reflect };

struct Filter {
    enum class Kind { nearest, bilinear, convolution };

    Kind kind = Kind::nearest;
    /// A convolution has its width, its height and its weights here.
    std::vector<Fixed> parameters;
};

/// Says how the pixels of a source are taken from its contents.
struct Sampling {
    std::optional<Transform> transform;
    Filter filter;
    Repeat repeat = Repeat::none;
    /// When the source is a mask, each of its channels then masks that channel alone.
    bool component_alpha = false;
};

inline const Sampling plain_sampling;

/// Describes a source or a mask.
struct Source {
    std::variant<Color, const Gradient*, Image> contents;
    /// The offset leads from the target's coordinates to the source's.
    Point offset;
    const Sampling* sampling = &plain_sampling;
    std::optional<AlphaMap> alpha_map;

    /// Returns whether each of its pixels is just the image's pixel at that place.
    bool is_plain() const
    {
        return std::holds_alternative<Image>(contents) && !sampling->transform && sampling->repeat == Repeat::none &&
               sampling->filter.parameters.empty() && !alpha_map;
    }
};

} // namespace render
