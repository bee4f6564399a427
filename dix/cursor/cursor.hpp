#pragma once

#include "dix/colormap/color_names.hpp"
#include "dix/resource/resource.hpp"
#include "dix/screen/display.hpp"
#include "fonts/library.hpp"

namespace dix {

/// The two bitmaps, of one size, that make a core cursor.
struct CursorShape {
    render::Surface source;
    render::Surface mask;
    render::Point hotspot;

    /// With no mask, every pixel shows.
    static CursorShape from_bitmaps(const render::ImageView& source, const render::ImageView* mask,
                                    render::Point hotspot);
    /// The glyphs' origins coincide at the hotspot.
    static CursorShape from_glyphs(const fonts::Glyph& source, const fonts::Glyph* mask);
};

class Cursor : public Resource {
public:
    static constexpr ResourceType type{x::BadCursor::number};

    Cursor(x::Id id, CursorShape shape, const Color& foreground, const Color& background);

    /// What shows where no window has a cursor.
    static std::shared_ptr<Cursor> make_default(fonts::Library& fonts);

    void recolor(const Color& foreground, const Color& background);
    /// A new object after each change, so that the pointer tells whether the display is up to date.
    const std::shared_ptr<const CursorImage>& image() const { return image_; }

private:
    CursorShape shape_;
    std::shared_ptr<const CursorImage> image_;
};

} // namespace dix
