#pragma once

#include "render/software/composite/compositor.hpp"
#include "render/software/simd/kernels.hpp"

namespace render {

/// Gives the kernels the pixels that a source or a mask has in a box. Those of a repeated or a scaled image, or of a
/// gradient, are first worked out, a block at a time.
class Fetcher {
public:
    /// A block may have at most this many pixels. Its copy then stays in the CPU's first or second cache.
    static constexpr int block_pixels = 1 << 13;
    using Scratch = std::span<Pixel, block_pixels>;

    Fetcher(const Operand& operand, const Box& box)
    {
        if (operand.color)
            layer_.color = *operand.color;
        else if (operand.image)
            inspect(operand, box);
    }

    /// Returns false if only pixman can read the operand. Nothing else may be called then.
    bool is_usable() const { return is_usable_; }
    simd::Layer::Kind kind() const { return layer_.kind; }
    const std::optional<raster::ScaledImage>& scaled() const { return scaled_; }
    bool needs_scratch() const { return repeated_ || scaled_ || gradient_; }

    /// Returns the pixels from a point of the box on, for an operand that needs no scratch.
    simd::Layer from(Point corner) const
    {
        simd::Layer layer = layer_;
        if (layer.kind != simd::Layer::Kind::color)
            layer.rows = layer.rows.from(corner);
        return layer;
    }
    /// Returns the pixels of a block, whose coordinates count from the box's corner.
    simd::Layer fetch(const Box& block, Scratch scratch) const;

private:
    void inspect(const Operand& operand, const Box& box);

    bool is_usable_ = true;
    simd::Layer layer_;
    const Operand* repeated_ = nullptr;
    const RadialGradient* gradient_ = nullptr;
    /// The box's corner lies at this point of the repeated image or of the gradient.
    Point start_;
    std::optional<raster::ScaledImage> scaled_;
};

} // namespace render
