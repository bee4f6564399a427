#pragma once

#include "render/composite/pixman_image.hpp"
#include "render/region.hpp"

#include <optional>

namespace render {

/// A source or a mask.
struct Operand {
    /// Null stands for no mask.
    pixman_image_t* image = nullptr;
    /// From the target's coordinates to the image's.
    Point offset;
    /// Whether it is one colour everywhere.
    bool is_uniform = false;
    /// That colour as ARGB, if it is known.
    std::optional<Pixel> color;
    /// Whether each pixel within its bounds is just what is stored there.
    bool is_plain = false;

    /// Set if each pixel is what the bilinear filter makes of those that are stored, under this transform.
    const pixman_transform_t* bilinear_transform = nullptr;
    pixman_repeat_t repeat = PIXMAN_REPEAT_NONE;

    static Operand plain(pixman_image_t* image, Point offset)
    {
        return {.image = image, .offset = offset, .is_plain = true};
    }
};

/// Whether the operator changes the target even where the source is transparent.
bool is_unbounded(pixman_op_t op);

/// What Painter is to the core protocol: every RENDER operation ends here, and all is clipped.
/// It borrows all that it is given.
class Compositor {
public:
    /// The clip's extents must be no larger each way, which keeps masks small and within fixed-point range.
    static constexpr int longest_side = 8192;

    /// The target's offset is where its (0, 0) lies on its image.
    Compositor(pixman_op_t op, const Operand& target, const Region& clip)
        : op_{op},
          target_{target},
          format_{pixman_image_get_format(target.image)},
          pixels_{target_in(*target.image)},
          clip_{clip.boxes()},
          bounds_{clip.extents()}
    {}

    pixman_op_t op() const { return op_; }
    /// Nothing outside this box can be drawn.
    Box bounds() const { return bounds_; }
    /// A box around all that was drawn so far.
    Box touched() const { return touched_; }

    void draw(const Operand& source, const Operand& mask, const Box& box);

    /// The target's image, for the caller to draw on within `box`; or null, unless that is safe and needs no clipping,
    /// and the image has this format and the target's coordinates.
    pixman_image_t* claim(const Box& box, pixman_format_code_t format);
    /// All of that image.
    const raster::Target& pixels() const { return pixels_; }
    /// Sets the pixels where bitmaps within `box` have ones, if that is all that drawing `source` through them does.
    bool fill_through(const Operand& source, std::span<const PlacedBitmap> bitmaps, const Box& box);

private:
    pixman_op_t op_;
    Operand target_;
    pixman_format_code_t format_;
    raster::Target pixels_;
    std::span<const Box> clip_;
    Box bounds_;
    Box touched_;
};

} // namespace render
