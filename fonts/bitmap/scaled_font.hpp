#pragma once

#include "fonts/names/xlfd.hpp"

namespace fonts {

/// Returns the bitmap font `source`, whose name is `name`, at another size. Throws std::range_error if that is too
/// large.
std::shared_ptr<const Font> scale_bitmap_font(std::shared_ptr<const Font> source, const Xlfd& name, const Scale& scale);

/// Computes the transform from a bitmap font of size `own` to one of size `wanted`. The font is left alone along an
/// axis where the sizes differ by less than a pixel, because scaling would only spoil the glyphs.
struct BitmapScaling {
    BitmapScaling(const Scale& own, const Scale& wanted);

    /// Returns a positive score that is higher the less the scaling distorts the glyphs.
    double quality() const;

    /// This maps the font's own pixels to the wanted ones.
    Matrix transform;
    /// This is `transform` before it is stretched to the wanted average width.
    Matrix natural;
    /// This is the wanted height divided by the font's own, even where `transform` leaves the height alone.
    double ratio;
};

} // namespace fonts
