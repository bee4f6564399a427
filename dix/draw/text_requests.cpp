#include "dix/dispatch/request_table.hpp"
#include "dix/draw/drawing.hpp"
#include "dix/font/font.hpp"
#include "dix/protocol/text_items.hpp"
#include "dix/requests.hpp"

namespace dix {
namespace {

/// Further out than any drawable reaches, and far from overflow even after another string.
constexpr int farthest_pen = 1 << 30;

int width_of(const fonts::Font& font, const auto& string)
{
    int width = 0;
    for (const auto character : string)
        if (const fonts::Glyph* glyph = font.glyph_or_default(code_of(character)))
            width += glyph->metrics.width;
    return width;
}

/// Returns where the next character would start.
render::Point draw_string(render::Painter& painter, const fonts::Font& font, render::Point pen, const auto& string)
{
    // The length of a string on the wire is one byte.
    std::array<render::PlacedBitmap, 255> bitmaps;
    std::size_t count = 0;
    for (const auto character : string) {
        if (const fonts::Glyph* glyph = font.glyph_or_default(code_of(character))) {
            if (!glyph->bitmap.bounds().empty())
                bitmaps.at(count++) = {&glyph->bitmap, pen.x + glyph->offset.x, pen.y + glyph->offset.y};
            pen.x += glyph->metrics.width;
        }
    }
    painter.fill_through(std::span{bitmaps}.first(count));
    return pen;
}

template <class Character, class Request>
void poly_text(Client& client, const Request& request)
{
    const Drawing drawing{client, request.drawable, request.gc};
    render::Point pen{request.x, request.y};
    for (x::TextItems<Character> items{request.items}; const auto item = items.next();) {
        drawing.pause_if_due();
        if (item->font) {
            drawing.gc.edit().font = client.find<Font>(*item->font, Access::use).face;
            continue;
        }
        pen.x = std::clamp(pen.x + item->delta, -farthest_pen, farthest_pen);
        drawing.paint(
            [&](render::Painter& painter) { pen = draw_string(painter, *drawing.gc.font(), pen, item->string); });
    }
}

template <class Request>
void image_text(Client& client, const Request& request)
{
    const Drawing drawing{client, request.drawable, request.gc};
    const auto font = drawing.gc.font();
    const GcValues& values = drawing.gc.values();
    const render::RasterOp copy{.plane_mask = values.op.plane_mask};

    const int end = request.x + width_of(*font, request.string);
    const render::Box line{std::min(request.x, end), request.y - font->info().ascent, std::max(request.x, end),
                           request.y + font->info().descent};
    drawing.paint(copy, {.foreground = values.background}, [&](render::Painter& painter) { painter.fill(line); });
    drawing.paint(copy, {.foreground = values.foreground}, [&](render::Painter& painter) {
        draw_string(painter, *font, {request.x, request.y}, request.string);
    });
}

} // namespace

void add_text_requests(RequestTable& table)
{
    table.on(poly_text<char, x::PolyText8>);
    table.on(poly_text<x::Char2b, x::PolyText16>);
    table.on(image_text<x::ImageText8>);
    table.on(image_text<x::ImageText16>);
}

} // namespace dix
