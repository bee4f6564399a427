#include "dix/requests.hpp"

#include "dix/dispatch/hold.hpp"
#include "dix/font/font.hpp"
#include "dix/gc/gc.hpp"
#include "dix/server.hpp"
#include "os/log.hpp"

namespace dix {
namespace {

constexpr std::size_t longest_name = 255;

const fonts::Font& find_fontable(Client& client, x::Id id)
{
    if (const auto* gc = client.try_find<GraphicsContext>(id, Access::inspect))
        return *gc->font();
    return *client.find<Font>(id, Access::inspect).face;
}

x::Charinfo to_wire(const fonts::Metrics& metrics)
{
    return {metrics.left_bearing, metrics.right_bearing, metrics.width,
            metrics.ascent,       metrics.descent,       metrics.attributes};
}

x::FontDraw direction_of(const fonts::FontInfo& info)
{
    return info.right_to_left ? x::FontDraw::right_to_left : x::FontDraw::left_to_right;
}

/// Fills in what the replies to QueryFont and ListFontsWithInfo have in common.
template <class Reply>
Reply describe(const fonts::FontInfo& info, const Client& client)
{
    Reply reply{
        .min_bounds = to_wire(info.min_bounds),
        .max_bounds = to_wire(info.max_bounds),
        .min_char_or_byte2 = info.first_column,
        .max_char_or_byte2 = info.last_column,
        .default_char = info.default_char,
        .draw_direction = direction_of(info),
        .min_byte1 = info.first_row,
        .max_byte1 = info.last_row,
        .all_chars_exist = info.all_chars_exist,
        .font_ascent = info.ascent,
        .font_descent = info.descent,
    };
    for (const fonts::Property& property : info.properties) {
        const auto* text = std::get_if<std::string>(&property.value);
        const x::Atom name = client.intern(property.name);
        reply.properties.push_back({name, text ? client.intern(*text) : std::get<std::int32_t>(property.value)});
    }
    return reply;
}

std::vector<x::Str> to_wire(std::vector<std::string> strings)
{
    std::vector<x::Str> list;
    for (std::string& text : strings)
        if (text.size() <= longest_name)
            list.push_back({std::move(text)});
    return list;
}

void open_font(Client& client, const x::OpenFont& request)
{
    const auto id = client.unused_id(request.fid);
    auto face = client.server().fonts.open(request.name);
    if (!face)
        throw x::BadName{};
    client.create<Font>(id, std::move(face));
}

void close_font(Client& client, const x::CloseFont& request)
{
    client.destroy<Font>(request.font);
}

x::QueryFontReply query_font(Client& client, const x::QueryFont& request)
{
    const fonts::Font& font = find_fontable(client, request.font);
    const fonts::FontInfo& info = font.info();
    auto reply = describe<x::QueryFontReply>(info, client);
    // No list means that every character has the metrics of the bounds.
    if (info.all_chars_exist && info.min_bounds == info.max_bounds)
        return reply;
    for (int row = info.first_row; row <= info.last_row; ++row) {
        for (int column = info.first_column; column <= info.last_column; ++column) {
            const fonts::Metrics* metrics = font.metrics(static_cast<fonts::Code>(row << 8 | column));
            reply.char_infos.push_back(metrics ? to_wire(*metrics) : x::Charinfo{});
        }
    }
    return reply;
}

x::QueryTextExtentsReply query_text_extents(Client& client, const x::QueryTextExtents& request)
{
    const fonts::Font& font = find_fontable(client, request.font);
    if (request.odd_length && request.string.empty())
        throw x::BadLength{};

    x::QueryTextExtentsReply reply{direction_of(font.info()), font.info().ascent, font.info().descent};
    std::int64_t pen = 0;
    bool first = true;
    const auto extend = [&](int& bound, std::int64_t value, int sign) {
        if (first || (value - bound) * sign > 0)
            bound = static_cast<int>(value);
    };
    for (std::size_t i = 0; i < request.string.size() - request.odd_length; ++i) {
        const fonts::Glyph* glyph = font.glyph_or_default(code_of(request.string[i]));
        if (!glyph || glyph->metrics == fonts::Metrics{})
            continue;
        extend(reply.overall_ascent, glyph->metrics.ascent, 1);
        extend(reply.overall_descent, glyph->metrics.descent, 1);
        extend(reply.overall_left, pen + glyph->metrics.left_bearing, -1);
        extend(reply.overall_right, pen + glyph->metrics.right_bearing, 1);
        pen += glyph->metrics.width;
        first = false;
    }
    reply.overall_width = static_cast<int>(pen);
    return reply;
}

x::ListFontsReply list_fonts(Client& client, const x::ListFonts& request)
{
    return {to_wire(client.server().fonts.list(request.pattern, request.max_names))};
}

void list_fonts_with_info(Client& client, const x::ListFontsWithInfo& request)
{
    Server& server = client.server();
    const auto names = to_wire(server.fonts.list(request.pattern, request.max_names));
    Hold hold{client};
    for (std::size_t left = names.size(); const x::Str& each : names) {
        --left;
        if (const auto font = server.fonts.open(each.name)) {
            auto reply = describe<x::ListFontsWithInfoReply>(font->info(), client);
            reply.replies_hint = static_cast<std::uint32_t>(left);
            reply.name = each.name;
            client.reply(reply);
        }
        hold.pause_if_due(); // Opening them all can take a second.
    }
    client.reply(x::ListFontsWithInfoReply{}); // A reply with no name ends the series.
}

void set_font_path(Client& client, const x::SetFontPath& request)
{
    std::vector<std::string> path;
    path.reserve(request.font.size());
    for (const x::Str& element : request.font)
        path.push_back(element.name);
    try {
        Hold hold{client};
        client.server().fonts.set_path(path, [&] { hold.pause_if_due(); });
    } catch (const fonts::BadPathElement& bad) {
        os::log::warning("refused a font path: {}", bad.what());
        throw x::BadValue{bad.index};
    }
}

x::GetFontPathReply get_font_path(Client& client, const x::GetFontPath&)
{
    return {to_wire(client.server().fonts.path())};
}

} // namespace

void add_font_requests(RequestTable& table)
{
    table.on(open_font);
    table.on(close_font);
    table.on(query_font);
    table.on(query_text_extents);
    table.on(list_fonts);
    table.on(list_fonts_with_info);
    table.on(set_font_path);
    table.on(get_font_path);
}

} // namespace dix
