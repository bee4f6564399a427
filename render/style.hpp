#pragma once

#include "render/buffer/buffer.hpp"

#include <span>

/// These types describe the core protocol's drawing styles. Enumerators have the protocol's numbers.
namespace render {

enum class Function {
    clear,
    and_,
    and_reverse,
    copy,
    and_inverted,
    no_op,
    xor_,
    or_,
    nor,
    equiv,
    invert,
    or_reverse,
    copy_inverted,
    or_inverted,
    nand,
    set,
};

/// Says how a source pixel is combined with the one in the buffer.
struct RasterOp {
    Function function = Function::copy;
    Pixel plane_mask = ~Pixel{0};
};

enum class FillStyle { solid, tiled, stippled, opaque_stippled };

/// Says where source pixels come from.
struct Brush {
    FillStyle style = FillStyle::solid;
    Pixel foreground = 0;
    Pixel background = 0;
    /// This is the tile or the stipple, unless the style is solid.
    const Buffer* pattern = nullptr;
    /// The origin is in the drawable's coordinates.
    Point pattern_origin;
};

enum class LineStyle { solid, on_off_dash, double_dash };
enum class CapStyle { not_last, butt, round, projecting };
enum class JoinStyle { miter, round, bevel };

struct Pen {
    /// Thin lines have a width of zero.
    int width = 0;
    LineStyle style = LineStyle::solid;
    CapStyle cap = CapStyle::butt;
    JoinStyle join = JoinStyle::miter;
    /// The dashes are an even number of non-zero lengths, unless the style is solid.
    std::span<const std::uint8_t> dashes;
    int dash_offset = 0;
};

enum class FillRule { even_odd, winding };
enum class ArcMode { chord, pie_slice };

} // namespace render
