#include "dix/cursor/cursor.hpp"

#include "render/software/painter.hpp"

namespace dix {
namespace {

using namespace render;

void stamp(Surface& surface, const ImageView& bitmap, Point corner, Pixel pixel)
{
    const Region all{surface.bounds()};
    const Brush brush{.foreground = pixel};
    Painter{{surface, {}, all}, {}, brush}.fill_through(bitmap, corner);
}

/// `bounds`, and where the bitmaps are, are relative to the hotspot.
CursorShape assemble(const Box& bounds, const ImageView& source, Point source_corner, const ImageView* mask,
                     Point mask_corner)
{
    const Size size{std::max(bounds.width(), 1), std::max(bounds.height(), 1)};
    if (std::max(size.width, size.height) > Cursor::longest_side)
        throw x::BadAlloc{};
    CursorShape shape{{size, 1}, {size, 1}, -bounds.corner()};
    stamp(shape.source, source, source_corner - bounds.corner(), 1);
    if (mask) {
        stamp(shape.mask, *mask, mask_corner - bounds.corner(), 1);
    } else {
        const Region shown{Box::at({}, bounds.size())};
        const Brush ones{.foreground = 1};
        Painter{{shape.mask, {}, shown}, {}, ones}.fill(shown);
    }
    return shape;
}

Pixel opaque(const Color& color)
{
    return 0xff000000U | (color[0] >> 8) << 16 | (color[1] >> 8) << 8 | color[2] >> 8;
}

} // namespace

CursorShape CursorShape::from_bitmaps(const ImageView& source, const ImageView* mask, Point hotspot)
{
    return assemble(source.bounds() - hotspot, source, -hotspot, mask, -hotspot);
}

CursorShape CursorShape::from_glyphs(const fonts::Glyph& source, const fonts::Glyph* mask)
{
    const fonts::Glyph& outline = mask ? *mask : source;
    return assemble(outline.bitmap.bounds() + outline.offset, source.bitmap, source.offset,
                    mask ? &mask->bitmap : nullptr, outline.offset);
}

Cursor::Cursor(x::Id id, CursorShape shape, const Color& foreground, const Color& background)
    : Resource{type, id}, shape_{std::make_shared<CursorShape>(std::move(shape))}
{
    recolor(foreground, background);
}

Cursor::Cursor(x::Id id, CursorImage image)
    : Resource{type, id}, image_{std::make_shared<CursorImage>(std::move(image))}
{}

std::shared_ptr<Cursor> Cursor::make_default(fonts::Library& fonts)
{
    constexpr fonts::Code left_ptr = 68;
    const auto font = fonts.cursor_font();
    return std::make_shared<Cursor>(x::none,
                                    CursorShape::from_glyphs(*font->glyph(left_ptr), font->glyph(left_ptr + 1)),
                                    Color{0, 0, 0}, Color{0xffff, 0xffff, 0xffff});
}

void Cursor::recolor(const Color& foreground, const Color& background)
{
    if (!shape_)
        return;
    Surface pixels{shape_->source.size(), 32};
    const Region all{pixels.bounds()};
    const Brush colors{FillStyle::opaque_stippled, opaque(foreground), opaque(background), shape_->source.view()};
    Painter{{pixels, {}, all}, {}, colors}.fill_through(shape_->mask.view(), {});
    image_ = std::make_shared<CursorImage>(CursorImage{std::move(pixels), shape_->hotspot});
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
