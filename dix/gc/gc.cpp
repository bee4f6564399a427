#include "dix/gc/gc.hpp"

#include "dix/draw/regions.hpp"
#include "dix/server.hpp"

namespace dix {

void GraphicsContext::require_format(const Screen& screen, int depth) const
{
    if (&screen_ != &screen || depth_ != depth)
        throw x::BadMatch{};
}

std::shared_ptr<const fonts::Font> GraphicsContext::font() const
{
    return values_.font ? values_.font : screen_.server().fonts.default_font();
}

render::Brush GraphicsContext::brush() const
{
    using render::FillStyle;
    if (values_.fill_style == FillStyle::solid)
        return plain_brush();
    const bool tiled = values_.fill_style == FillStyle::tiled;
    if (const auto& pattern = tiled ? values_.tile : values_.stipple)
        return {values_.fill_style, values_.foreground, values_.background, pattern->view(), values_.pattern_origin};
    if (tiled)
        return {.foreground = values_.default_tile_pixel, .background = values_.default_tile_pixel};
    // Odd dashes are filled like even ones, if the stipple is opaque.
    const bool is_opaque = values_.fill_style == FillStyle::opaque_stippled;
    return {.foreground = values_.foreground, .background = is_opaque ? values_.foreground : values_.background};
}

render::Pen GraphicsContext::pen() const
{
    return {values_.line_width, values_.line_style, values_.cap_style,
            values_.join_style, values_.dashes,     values_.dash_offset};
}

render::Canvas GraphicsContext::canvas_for(const Client& client, Drawable& drawable)
{
    const render::Canvas canvas = drawable.canvas(values_.subwindow_mode);
    if (!values_.clip)
        return canvas;
    ClipKey key{drawable.clip_serial(), values_.subwindow_mode, values_.clip, values_.clip_origin};
    if (key != clip_key_) {
        const render::Region mask = values_.clip->translated(values_.clip_origin);
        require_combinable(client, canvas.clip, mask);
        combined_clip_ = canvas.clip & mask;
        clip_key_ = std::move(key);
    }
    return {canvas.surface, canvas.origin, combined_clip_};
}

} // namespace dix
