#pragma once

#include "render/software/raster/scaling.hpp"
#include "render/video_frame.hpp"

#include <vector>

#include <pixman.h>

/// Kernels are the loops over pixels, compiled once for each kind of vector unit. None of them clips, or takes bitmaps
/// as targets.
namespace render::simd {

struct Pattern {
    FillStyle style = FillStyle::solid;
    ImageView image;
    /// This point of the image falls on the target's corner.
    Point phase;
};

/// Describes a source or a mask of RENDER, with channels of 8 bits in ARGB order.
struct Layer {
    enum class Kind { color, alphas, pixels, opaque_pixels };

    Kind kind = Kind::color;
    /// White leaves a source as it is.
    Pixel color = ~Pixel{0};
    raster::SourceRows rows{};
};

/// Says what a pixel is multiplied by. An alpha is that of the other pixel.
enum class Factor { zero, one, alpha, inverse_alpha };

/// Describes one of Porter and Duff's operators, which adds the two products.
struct Factors {
    Factor source;
    Factor target;
};

/// Describes a trapezoid between two sample rows, with its edges at the first.
struct SampledTrapezoid {
    pixman_edge_t left;
    pixman_edge_t right;
    pixman_fixed_t top;
    pixman_fixed_t bottom;
};

/// Describes a gradient from one place up to the next segment's. Alpha, red, green and blue are linear in the place,
/// and at most 1.
struct RampSegment {
    float start;
    std::array<float, 4> slopes{};
    std::array<float, 4> intercepts{};
};

/// The video kernels read and write up to this many numbers beyond the end of each array.
constexpr int video_padding = 32;

/// Describes the two stretched rows of Y, U or V that a row of pixels lies between.
struct RowPair {
    const std::uint16_t* upper;
    const std::uint16_t* lower;
    /// This is the share of the lower row, in 256ths.
    int weight;
};

struct Kernels {
    void (*solid)(const raster::Target&, raster::RopMasks);
    void (*bitmap)(const raster::Target&, const raster::RopMaskPair&, const raster::BitmapSource&);
    void (*stipple)(const raster::Target&, const raster::RopMaskPair&, const raster::StippleSource&);
    void (*image)(const raster::Target&, const raster::RopMaskPair&, const raster::SourceRows&);
    /// Copies pixels of 32 bits from elsewhere, without bringing the target into the cache.
    void (*stream)(const raster::Target&, const raster::SourceRows&);
    /// Fills what lies within the target of boxes whose (0, 0) is at `origin` in it. Returns a box around that.
    Box (*boxes)(const raster::Target&, const raster::RopMaskPair&, const Pattern&, std::span<const Box>, Point origin);
    /// Sets pixels of 32 bits where glyphs have ones. The glyphs' (0, 0) is at `origin` in the target.
    void (*glyphs)(const raster::Target&, Pixel, std::span<const PlacedBitmap>, Point origin);
    /// Writes one plane of the pixels as a bitmap, with zeros to pad its rows.
    void (*plane)(const ImageView& pixels, const Box&, Pixel plane, std::uint8_t* bitmap);
    /// Returns the bounding box of some pixels, of which there must be at least one.
    Box (*bounding_box)(std::span<const Point>);

    /// Applies RENDER's Over to pixels of 32 bits. A mask of pixels has an alpha for each channel.
    void (*over)(const raster::Target&, const Layer& source, const Layer& mask);
    /// Applies an operator to ARGB pixels or to alphas of 8 bits. Only the mask's alpha counts. For a target of alphas,
    /// each layer must be a colour or alphas.
    void (*combine)(const raster::Target&, Factors, const Layer& source, const Layer& mask);
    /// Applies RENDER's Over or Src, from a scaled image and with no mask, to pixels of 32 bits.
    void (*scale)(const raster::Target&, const raster::ScaledImage&, bool is_over);
    /// Writes the premultiplied colours of a gradient at some places, none of which is before the first segment.
    void (*ramp)(std::span<const RampSegment>, std::span<const float> places, Pixel* pixels);
    /// Adds each byte of what lies within the target, with saturation. The images' (0, 0) is at `origin` in it.
    void (*add)(const raster::Target&, std::span<const PlacedBitmap> images, Point origin);
    /// Adds the coverage that pixman gives a trapezoid to alphas of 8 bits.
    void (*coverage)(const raster::Target&, const SampledTrapezoid&);
    /// Puts a colour over pixels of 32 bits, through the trapezoid's coverage.
    void (*shade)(const raster::Target&, Pixel color, const SampledTrapezoid&);

    /// Reads samples that are `step` bytes apart, which is 1, 2 or 4. Each pair has the next sample in its upper half.
    void (*pair_up)(const std::uint8_t* bytes, int step, std::span<std::uint32_t> pairs);
    /// Interpolates between samples, at places that are in 256ths and never decrease. The levels are in 256ths too,
    /// with a half added, and in an order that only this unit's `yuv_to_rgb` knows.
    void (*stretch)(const std::uint32_t* pairs, const std::int32_t* places, std::span<std::uint16_t> levels);
    /// Interpolates between rows of Y, U and V, rounds each, and converts them to one row of pixels of 32 bits.
    void (*yuv_to_rgb)(const std::array<RowPair, 3>&, const VideoFrame::ColorMatrix&, const raster::Target&);

    /// Up to this step between samples, `scale` is quicker than pixman.
    pixman_fixed_t longest_quick_step;
};

/// Returns the kernels that this CPU can run, the fastest first. The last needs no vector unit.
std::vector<const Kernels*> supported_kernels();

inline const Kernels& kernels()
{
    static const Kernels& best = *supported_kernels().front();
    return best;
}

} // namespace render::simd
