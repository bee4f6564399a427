#pragma once

#include "render/composite.hpp"
#include "render/gles/program.hpp"

namespace render::gles {

/// Describes a source or a mask, as the shader samples it.
struct Operand {
    /// A direct operand has a texel for each pixel that is drawn. The last two kinds have edges, and follow pixman's
    /// arithmetic to the last bit.
    enum class Kind { color, direct, nearest, bilinear };
    /// Says what the texture's channels mean.
    enum class Channels { rgba, rgb, alpha };

    /// Describes a pixel of a TrueColor depth. Its spare bits are its alpha.
    static Operand of_pixel(Pixel pixel, int depth);
    /// Describes a texture whose top left corner lies at `corner` of the target.
    static Operand at(const Texture& texture, Point corner)
    {
        return {.kind = Kind::direct, .texture = &texture, .anchor = corner};
    }

    Kind kind = Kind::color;
    /// The channels are in the order red, green, blue, alpha.
    std::array<float, 4> color{};
    const Texture* texture = nullptr;
    Channels channels = Channels::rgba;
    /// This pixel of the target samples the image at `start`. For a direct operand, that is the texture's first texel.
    Point anchor;

    // Only the last two kinds have the rest.
    /// The image lies at this box of the texture.
    Box box;
    FixedPoint start{};
    /// The place in the image moves by this much from one column of the target to the next, and from one row.
    FixedPoint across{fixed_one, 0};
    FixedPoint down{0, fixed_one};
    Repeat repeat = Repeat::none;
};

/// Describes one drawing on the GPU: target = (source IN mask) OP target. The operator is Src, Over or Add.
struct Blend {
    Operand source;
    Operator op = Operator::src;
    std::optional<Operand> mask;
    bool component_alpha = false;
};

/// Draws fills, copies and composites, with shaders that it compiles when they are first needed.
class Blender {
public:
    /// No operand may be the target's own texture. With component alpha, the boxes must not overlap.
    void draw(const Texture& target, std::span<const Box> boxes, const Blend& blend);

private:
    /// Says what the shader makes of the source and the mask.
    enum class Product { source, source_in_alpha, source_in_channels, alpha_in_channels };

    void draw_pass(const Texture& target, std::span<const Box> boxes, const Blend& blend, Product product);

    std::map<std::tuple<Operand::Kind, Operand::Kind, Product>, Program> programs_;
};

} // namespace render::gles
