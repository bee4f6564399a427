#pragma once

#include "render/composite.hpp"
#include "render/region/region.hpp"
#include "render/software/composite/pixman_image.hpp"

#include <optional>

namespace render {

class RadialGradient;

/// Describes a source or a mask.
struct Operand {
    struct Stored {
        ImageView pixels;
        pixman_format_code_t format;

        static Stored in(pixman_image_t& image) { return {view_of(image), pixman_image_get_format(&image)}; }
    };

    /// Null stands for no mask.
    pixman_image_t* image = nullptr;
    /// The offset leads from the target's coordinates to the image's.
    Point offset;
    /// This is true if the operand is one colour everywhere.
    bool is_uniform = false;
    /// This is the uniform colour as ARGB, if it is known.
    std::optional<Pixel> color;
    /// This is set if each pixel within its bounds is just what is stored there.
    std::optional<Stored> stored;

    /// This is set if each pixel is what the bilinear filter makes of those that are stored, under this transform.
    const pixman_transform_t* bilinear_transform = nullptr;
    pixman_repeat_t repeat = PIXMAN_REPEAT_NONE;
    /// This is set if it gives the same pixels as the image does.
    const RadialGradient* radial_gradient = nullptr;

    static Operand plain(pixman_image_t* image, Point offset)
    {
        return {.image = image, .offset = offset, .stored = Stored::in(*image)};
    }
    bool is_opaque_color() const { return color && *color >> 24 == 0xff; }
    bool stores(pixman_format_code_t format) const { return stored && stored->format == format; }
    /// Returns whether the kernels can draw on the operand.
    bool stores_rgb_words() const { return stores(PIXMAN_a8r8g8b8) || stores(PIXMAN_x8r8g8b8); }
};

/// Clips and draws every RENDER operation, as Painter does for the core protocol. It borrows all that it is given.
class Compositor {
public:
    /// A tile must be no longer than this on either side, which keeps masks small and within fixed-point range.
    static constexpr int longest_side = 8192;

    /// The compositor draws only within both the clip and the tile. The target's offset is where its (0, 0) lies on its
    /// image.
    Compositor(Operator op, const Operand& target, const Region& clip, const Box& tile)
        : op_{op}, target_{target}, clip_{clip}, bounds_{tile & clip.extents()}
    {}

    Operator op() const { return op_; }
    /// Nothing outside this box can be drawn.
    Box bounds() const { return bounds_; }
    /// Returns the bounding box of all that was drawn so far.
    Box touched() const { return touched_; }

    /// Returns whether drawing the source is sure to change no bit where its mask is zero.
    bool skips_uncovered(const Operand& source) const
    {
        return op_ == Operator::over && source.color && target_.stores_rgb_words();
    }

    void draw(const Operand& source, const Operand& mask, const Box& box);
    /// Does what draw() would with a mask of zeros, all around a box. Returns false if only draw() can do that.
    bool clear_around(const Box& box);

    /// Returns the target, for the caller to draw on within `box`. Returns null unless that is safe and needs no
    /// clipping, and the target's image has this format and the target's coordinates.
    const Operand* claim(const Box& box, pixman_format_code_t format);
    /// Returns a mask whose corner is that of the box, and that is zero within it. It is valid until the next call.
    const Operand& blank_mask(const Box& box, pixman_format_code_t format);
    /// Returns the pixels of `box`, for the caller to put `source` over. Returns nothing unless the operator is Over,
    /// the source is a colour, and the pixels have 32 bits and need no clipping.
    std::optional<raster::Target> claim_for_color(const Operand& source, const Box& box);
    /// Sets the pixels where bitmaps within `box` have ones, if that is all that drawing `source` through them does.
    /// Returns whether it has drawn.
    bool fill_through(const Operand& source, std::span<const PlacedBitmap> bitmaps, const Box& box);

private:
    bool is_unclipped(const Box& box) const { return bounds_.contains(box) && clip_.contains(box); }

    Operator op_;
    const Operand& target_;
    const Region& clip_;
    Box bounds_;
    Box touched_;
    PixmanImage mask_image_;
    Operand mask_;
};

} // namespace render
