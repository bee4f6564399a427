#pragma once

#include "fonts/names/xlfd.hpp"

namespace fonts {

/// The bitmap font `source`, whose name is `name`, at another size. Throws std::range_error if that is too large.
std::shared_ptr<const Font> scale_bitmap_font(std::shared_ptr<const Font> source, const Xlfd& name, const Scale& scale);

/// How a bitmap font of size `own` becomes one of size `wanted`. It is left alone along an axis where the sizes
/// differ by less than a pixel: scaling would only spoil the glyphs.
struct BitmapScaling {
    BitmapScaling(const Scale& own, const Scale& wanted);

    /// How little the glyphs suffer. Positive, and greater is better.
    double quality() const;

    /// From the font's own pixels to the wanted ones.
    Matrix transform;
    /// The same, before it is stretched to a wanted average width.
    Matrix natural;
    /// The heights' ratio, before it is rounded to 1.
    double ratio;
};

} // namespace fonts
