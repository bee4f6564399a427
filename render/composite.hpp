#pragma once

#include "render/source.hpp"

/// These types describe one drawing of RENDER: target = (source IN mask IN coverage) OP target.
namespace render {

/// Operators have the protocol's numbers. Only those that the code mentions are named.
enum class Operator : std::uint8_t { src = 1, over = 3, add = 12 };

struct CompositeOp {
    Operator op;
    /// The format and the alpha map are the target's.
    PixelFormat format;
    std::optional<AlphaMap> alpha_map;
    Source source;
    /// Only boxes are drawn through a mask.
    std::optional<Source> mask;
};

struct FixedLine {
    FixedPoint p1;
    FixedPoint p2;
};

struct Trapezoid {
    Fixed top;
    Fixed bottom;
    FixedLine left;
    FixedLine right;
};

/// Returns the parts of a triangle above and below its middle corner. Either may be empty.
std::array<Trapezoid, 2> split_triangle(std::array<FixedPoint, 3> corners);

/// Returns a box around the pixels that the trapezoid covers.
Box extents_of(const Trapezoid& trapezoid);

/// Returns whether a polygon's mask covers the whole target, and not only the polygon's bounding box. The
/// specification leaves that open. On X.Org it does, except for the plain operators that do nothing where the source is
/// transparent.
bool polygons_span_target(Operator op);

/// Polygons are drawn one after the other. The coverage of each is the sum of its trapezoids'.
struct Polygons {
    std::span<const Trapezoid> trapezoids;
    /// Each trapezoid has a box around it here, moved by `offset`.
    std::span<const Box> extents;
    std::size_t trapezoids_each = 1;
    int alpha_bits = 8;
    Point offset;
};

/// Holds the picture of a glyph. If its format has colour, each channel is an alpha of its own.
class GlyphImage : public std::enable_shared_from_this<GlyphImage> {
public:
    /// Copies the pixels, of which there must be some.
    GlyphImage(const ImageView& pixels, Layout layout);

    // Only render/ uses these.
    const ImageView& raw() const { return view_; }
    pixman_format_code_t format() const { return format_; }
    pixman_image_t* image() const { return image_.get(); }

private:
    os::Handle<pixman_image_t, pixman_image_unref> image_;
    ImageView view_;
    pixman_format_code_t format_;
};

struct PlacedGlyph {
    const GlyphImage* glyph;
    Box box;
};

struct Glyphs {
    std::span<const PlacedGlyph> glyphs;
    /// With a mask format, the glyphs are added up in a mask that spans them all. Without one, each is drawn in turn.
    std::optional<PixelFormat> mask_format;
};

/// Says where a composite applies. Boxes are drawn one after the other.
using Coverage = std::variant<std::span<const Box>, Polygons, Glyphs>;

} // namespace render
