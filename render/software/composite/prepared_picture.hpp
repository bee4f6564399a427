#pragma once

#include "render/canvas.hpp"
#include "render/software/composite/compositor.hpp"
#include "render/software/composite/radial_gradient.hpp"

namespace render {

/// Returns about how many times longer than a plain 32-bit pixel it takes to read or write one of this format.
std::uint64_t cost_of(const PixelFormat& format);

/// Turns the description of a source, a mask or a target into a pixman image, and keeps its pixels mapped.
/// It keeps no reference to the description.
class PreparedPicture : os::Pinned {
public:
    /// Prepares a source or a mask. One that drawing on the canvas could change is copied.
    PreparedPicture(const Source& source, const Canvas& target);
    /// Prepares the target.
    PreparedPicture(const Canvas& canvas, const CompositeOp& op);

    const Operand& operand() const { return operand_; }
    /// Returns about how many times longer than a plain 32-bit pixel it takes to read or write one of its pixels.
    std::uint64_t pixel_cost() const { return pixel_cost_; }

private:
    /// Keeps alive what the pixman image of an Image borrows.
    struct Backing {
        std::optional<Mapping> mapping;
        std::optional<PixmanFormat> format;
    };

    static PixmanImage image_of(const Image& image, const Box& read, bool copy, Backing& backing);
    void prepare_image(const Source& source, const Canvas& target);
    void apply(const Sampling& sampling);

    Backing pixels_;
    Backing alphas_;
    PixmanImage image_;
    pixman_transform_t transform_;
    std::optional<RadialGradient> radial_gradient_;
    Operand operand_;
    std::uint64_t pixel_cost_ = 1;
};

} // namespace render
