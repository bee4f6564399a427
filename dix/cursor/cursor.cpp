#include "dix/cursor/cursor.hpp"

#include "dix/protocol/over_limit.hpp"
#include "render/software/convert.hpp"
#include "render/software/painter.hpp"

namespace dix {
namespace {

using namespace render;

/// Returns empty bitmaps. `bounds` is relative to the hotspot.
CursorShape blank_shape(const Box& bounds)
{
    const Size size{std::max(bounds.width(), 1), std::max(bounds.height(), 1)};
    if (std::max(size.width, size.height) > Cursor::longest_side)
        throw OverLimit{"a cursor's size"};
    return {{size, 1}, {size, 1}, -bounds.corner()};
}

void set_bits(Buffer& bitmap, const Box& box)
{
    const Region all{bitmap.bounds()};
    Painter{{bitmap, {}, all}, {}, {.foreground = 1}}.fill(box);
}

void stamp(Buffer& bitmap, const fonts::Glyph& glyph, Point origin)
{
    const Region all{bitmap.bounds() - origin};
    Painter{{bitmap, origin, all}, {}, {.foreground = 1}}.fill_through(glyph.bitmap, glyph.offset);
}

Pixel opaque(const Color& color)
{
    return 0xff000000U | (color[0] >> 8) << 16 | (color[1] >> 8) << 8 | color[2] >> 8;
}

} // namespace

CursorShape CursorShape::from_bitmaps(const Buffer& source, const Buffer* mask, Point hotspot)
{
    CursorShape shape = blank_shape(source.bounds() - hotspot);
    transfer(source, {}, shape.source, source.bounds());
    if (mask)
        transfer(*mask, {}, shape.mask, source.bounds());
    else
        set_bits(shape.mask, source.bounds());
    return shape;
}

CursorShape CursorShape::from_glyphs(const fonts::Glyph& source, const fonts::Glyph* mask)
{
    const fonts::Glyph& outline = mask ? *mask : source;
    CursorShape shape = blank_shape(outline.bitmap.bounds() + outline.offset);
    stamp(shape.source, source, shape.hotspot);
    if (mask)
        stamp(shape.mask, *mask, shape.hotspot);
    else
        set_bits(shape.mask, outline.bitmap.bounds());
    return shape;
}

CursorImage CursorShape::colored(const Color& foreground, const Color& background, Pacer* pacer) const
{
    Buffer pixels{source.size(), 32};
    const Brush colors{FillStyle::opaque_stippled, opaque(foreground), opaque(background), &source};
    constexpr int band_height = 64;
    for (int y = 0; y < pixels.size().height; y += band_height) {
        if (pacer && y > 0)
            pacer->pause_if_due();
        const Region band{Box{0, y, pixels.size().width, y + band_height} & pixels.bounds()};
        Painter{{pixels, {}, band}, {}, colors}.fill(band.extents());
        // Where the mask has zeros, the cursor is transparent.
        Painter{{pixels, {}, band}, {Function::and_}, {.foreground = ~Pixel{0}}}.copy_plane(mask, 1, {}, band);
    }
    return {std::move(pixels), hotspot};
}

Cursor::Cursor(x::Id id, CursorShape shape, const Color& foreground, const Color& background)
    : Resource{type, id}, shape_{std::make_shared<CursorShape>(std::move(shape))}
{
    recolor(shape_->colored(foreground, background));
}

Cursor::Cursor(x::Id id, CursorImage image, std::shared_ptr<const CursorShape> shape)
    : Resource{type, id}, shape_{std::move(shape)}, image_{std::make_shared<CursorImage>(std::move(image))}
{}

std::shared_ptr<Cursor> Cursor::make_default(fonts::Library& fonts)
{
    constexpr fonts::Code left_ptr = 68;
    const auto font = fonts.cursor_font();
    return std::make_shared<Cursor>(x::none,
                                    CursorShape::from_glyphs(*font->glyph(left_ptr), font->glyph(left_ptr + 1)),
                                    Color{0, 0, 0}, Color{0xffff, 0xffff, 0xffff});
}

void Cursor::imitate(const Cursor& model)
{
    // This cursor may be one of the model's frames, and must not come to own itself.
    std::vector<Frame> frames;
    for (const Frame& frame : model.frames_) {
        auto still = std::make_shared<Cursor>(x::none, std::vector<Frame>{});
        still->image_ = frame.cursor->image_;
        frames.push_back({std::move(still), frame.duration});
    }
    image_ = model.image();
    shape_ = model.shape_;
    frames_ = std::move(frames);
}

} // namespace dix
