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
    return values_->font ? values_->font : screen_.server().fonts.default_font();
}

render::Brush GcValues::brush() const
{
    using render::FillStyle;
    if (fill_style == FillStyle::solid)
        return plain_brush();
    const bool tiled = fill_style == FillStyle::tiled;
    if (const auto& pattern = tiled ? tile : stipple)
        return {fill_style, foreground, background, &pattern->buffer(), pattern_origin};
    if (tiled)
        return {.foreground = default_tile_pixel, .background = default_tile_pixel};
    // Odd dashes are filled like even ones, if the stipple is opaque.
    const bool is_opaque = fill_style == FillStyle::opaque_stippled;
    return {.foreground = foreground, .background = is_opaque ? foreground : background};
}

const render::Region& GraphicsContext::combined_clip(const Client& client, const Drawable& drawable,
                                                     const render::Region& visible)
{
    ClipKey key{drawable.clip_serial(), values_->subwindow_mode, values_->clip, values_->clip_origin};
    if (key != clip_key_) {
        const render::Region mask = values_->clip->translated(values_->clip_origin);
        require_combinable(client, visible, mask);
        combined_clip_ = visible & mask;
        clip_key_ = std::move(key);
    }
    return combined_clip_;
}

} // namespace dix
