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

/// A PolyText request's changes of font. They are looked up before any drawing, since that may pause.
struct FontChanges {
    std::vector<std::shared_ptr<const fonts::Font>> fonts;
    /// The text is drawn up to the first item that is malformed or names no font.
    std::size_t good_items = 0;
    std::optional<wire::Error> error;
    bool has_text_before = false;
};

template <class Character>
FontChanges find_fonts(Client& client, wire::Bytes bytes)
{
    FontChanges changes;
    try {
        for (x::TextItems<Character> items{bytes}; const auto item = items.next(); ++changes.good_items) {
            if (item->font)
                changes.fonts.push_back(client.find<Font>(*item->font, Access::use).face);
            changes.has_text_before |= changes.fonts.empty();
        }
    } catch (const wire::Error& error) {
        changes.error = error;
    }
    return changes;
}

template <class Character, class Request>
void poly_text(Client& client, const Request& request)
{
    Drawing drawing{client, request.drawable, request.gc};
    const FontChanges changes = find_fonts<Character>(client, request.items);
    const auto first_font = changes.has_text_before ? drawing.gc.font() : nullptr;
    bool has_set_font = changes.fonts.empty();
    const auto set_font = [&] {
        if (!std::exchange(has_set_font, true))
            drawing.gc.edit().font = changes.fonts.back();
    };
    drawing.paint([&](render::Painter& painter) {
        set_font();
        const fonts::Font* font = first_font.get();
        auto next_font = changes.fonts.begin();
        render::Point pen{request.x, request.y};
        x::TextItems<Character> items{request.items};
        for (std::size_t left = changes.good_items; left > 0; --left) {
            if (const auto item = *items.next(); item.font) {
                font = (next_font++)->get();
            } else {
                pen.x = std::clamp(pen.x + item.delta, -farthest_pen, farthest_pen);
                pen = draw_string(painter, *font, pen, item.string);
            }
            painter.pace(1024);
        }
    });
    set_font();
    if (changes.error)
        throw wire::Error{*changes.error};
}

template <class Request>
void image_text(Client& client, const Request& request)
{
    Drawing drawing{client, request.drawable, request.gc};
    const auto font = drawing.gc.font();
    const GcValues& values = drawing.values;
    const render::RasterOp copy{.plane_mask = values.op.plane_mask};

    const int end = request.x + width_of(*font, request.string);
    const render::Box line{std::min(request.x, end), request.y - font->info().ascent, std::max(request.x, end),
                           request.y + font->info().descent};
    drawing.draw([&](Hold& hold) {
        const render::Box background = drawing.with_painter(hold, copy, {.foreground = values.background},
                                                            [&](render::Painter& painter) { painter.fill(line); });
        return background.bounding_box(
            drawing.with_painter(hold, copy, {.foreground = values.foreground}, [&](render::Painter& painter) {
                draw_string(painter, *font, {request.x, request.y}, request.string);
            }));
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
