#include "dix/requests.hpp"

#include "dix/cursor/cursor.hpp"
#include "dix/dispatch/hold.hpp"
#include "dix/drawable/pixmap.hpp"
#include "dix/font/font.hpp"
#include "dix/server.hpp"

namespace dix {
namespace {

Color foreground_of(const auto& request)
{
    return {request.fore_red, request.fore_green, request.fore_blue};
}

Color background_of(const auto& request)
{
    return {request.back_red, request.back_green, request.back_blue};
}

const fonts::Glyph& defined_glyph(const Font& font, int code)
{
    const fonts::Glyph* glyph = font.face->glyph(static_cast<fonts::Code>(code));
    if (!glyph)
        throw x::BadValue{code};
    return *glyph;
}

void create_cursor(Client& client, const x::CreateCursor& request)
{
    const auto id = client.unused_id(request.cid);
    auto& source = client.find<Pixmap>(request.source, Access::read);
    auto* mask = client.find_unless_none<Pixmap>(request.mask, Access::read);
    const render::Size size = source.size();
    // Programs that put the hotspot just past the edge run on X.Org, so they do here.
    if (source.depth() != 1 || (mask && (mask->depth() != 1 || mask->size() != size)) || request.x > size.width ||
        request.y > size.height)
        throw x::BadMatch{};
    const auto claim_bitmaps = [&](Claims& claims) {
        for (Pixmap* bitmap : {&source, mask ? mask : &source})
            bitmap->claim(claims, bitmap->bounds(), render::Access::read);
    };
    Hold hold{client, claim_bitmaps};
    auto shape = std::make_shared<const CursorShape>(
        CursorShape::from_bitmaps(source.buffer(), mask ? &mask->buffer() : nullptr, {request.x, request.y}));
    client.create<Cursor>(id, shape->colored(foreground_of(request), background_of(request), &hold), shape);
}

void create_glyph_cursor(Client& client, const x::CreateGlyphCursor& request)
{
    const auto id = client.unused_id(request.cid);
    const auto& source_font = client.find<Font>(request.source_font, Access::use);
    const auto* mask_font = client.find_unless_none<Font>(request.mask_font, Access::use);
    const fonts::Glyph& source = defined_glyph(source_font, request.source_char);
    const fonts::Glyph* mask = mask_font ? &defined_glyph(*mask_font, request.mask_char) : nullptr;
    client.create<Cursor>(id, CursorShape::from_glyphs(source, mask), foreground_of(request), background_of(request));
}

void free_cursor(Client& client, const x::FreeCursor& request)
{
    client.destroy<Cursor>(request.cursor);
}

void recolor_cursor(Client& client, const x::RecolorCursor& request)
{
    const auto colored = [&](const CursorShape& shape, render::Pacer* pacer) {
        return shape.colored(foreground_of(request), background_of(request), pacer);
    };
    const auto shape = client.find<Cursor>(request.cursor, Access::write).shape();
    if (!shape)
        return;
    Hold hold{client};
    CursorImage image = colored(*shape, &hold);
    // Another client may have freed or changed the cursor during a pause.
    if (auto& cursor = client.find<Cursor>(request.cursor, Access::write); cursor.shape())
        cursor.recolor(cursor.shape() == shape ? std::move(image) : colored(*cursor.shape(), nullptr));
    client.server().signals.cursor_changed.emit();
}

} // namespace

void add_cursor_requests(RequestTable& table)
{
    table.on(create_cursor);
    table.on(create_glyph_cursor);
    table.on(free_cursor);
    table.on(recolor_cursor);
}

} // namespace dix
