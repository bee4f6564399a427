#pragma once

#include "dix/drawable/pixmap.hpp"
#include "fonts/library.hpp"

namespace dix {

class Client;

/// Holds the components of a graphics context. They start with the protocol's defaults.
struct GcValues {
    render::RasterOp op;
    render::Pixel foreground = 0;
    render::Pixel background = 1;
    int line_width = 0;
    render::LineStyle line_style = render::LineStyle::solid;
    render::CapStyle cap_style = render::CapStyle::butt;
    render::JoinStyle join_style = render::JoinStyle::miter;
    render::FillStyle fill_style = render::FillStyle::solid;
    render::FillRule fill_rule = render::FillRule::even_odd;
    render::ArcMode arc_mode = render::ArcMode::pie_slice;
    /// Without a tile, the pattern is all `default_tile_pixel`.
    std::shared_ptr<const Pixmap> tile;
    render::Pixel default_tile_pixel = 0;
    /// Without a stipple, the pattern is all ones.
    std::shared_ptr<const Pixmap> stipple;
    render::Point pattern_origin;
    /// Null stands for the default font, which is not loaded until it is used.
    std::shared_ptr<const fonts::Font> font;
    x::SubwindowMode subwindow_mode = x::SubwindowMode::clip_by_children;
    bool graphics_exposures = true;
    render::Point clip_origin;
    std::shared_ptr<const render::Region> clip;
    int dash_offset = 0;
    std::vector<std::uint8_t> dashes{4, 4};
    std::shared_ptr<const Charge> dashes_charge;

    render::Brush brush() const;
    /// Returns the foreground and the background, whatever the fill style.
    render::Brush plain_brush() const { return {.foreground = foreground, .background = background}; }
    render::Pen pen() const { return {line_width, line_style, cap_style, join_style, dashes, dash_offset}; }
};

class GraphicsContext : public Resource {
public:
    static constexpr ResourceType type{x::BadGContext::number};

    GraphicsContext(x::Id id, Screen& screen, int depth, GcValues values)
        : Resource{type, id}, screen_{screen}, depth_{depth}, values_{std::make_shared<GcValues>(std::move(values))}
    {}

    Screen& screen() const { return screen_; }
    int depth() const { return depth_; }
    /// Throws BadMatch unless the context is for this screen and depth.
    void require_format(const Screen& screen, int depth) const;

    const GcValues& values() const { return *values_; }
    /// Returns the values as they are now. Later edits leave the result alone.
    std::shared_ptr<const GcValues> share_values() const { return values_; }
    /// Returns the values for editing. A change to the clip or its origin is noticed at the next drawing.
    GcValues& edit()
    {
        if (values_.use_count() > 1)
            values_ = std::make_shared<GcValues>(*values_);
        return *values_;
    }

    std::shared_ptr<const fonts::Font> font() const;

    /// Returns the drawable's canvas, cut down by the clip mask. The result is kept until either changes. Throws
    /// BadAlloc if it might have too many boxes.
    render::Canvas canvas_for(const Client& client, Drawable& drawable)
    {
        const render::Canvas canvas = drawable.canvas(values_->subwindow_mode);
        return {canvas.buffer, canvas.origin,
                values_->clip ? combined_clip(client, drawable, canvas.clip) : canvas.clip};
    }

private:
    const render::Region& combined_clip(const Client& client, const Drawable& drawable, const render::Region& visible);

    struct ClipKey {
        std::uint64_t drawable_serial = 0;
        x::SubwindowMode mode{};
        std::shared_ptr<const render::Region> clip;
        render::Point origin;

        bool operator==(const ClipKey&) const = default;
    };

    Screen& screen_;
    int depth_;
    std::shared_ptr<GcValues> values_;
    ClipKey clip_key_;
    render::Region combined_clip_;
};

} // namespace dix
