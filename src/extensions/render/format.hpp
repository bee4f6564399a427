#pragma once

#include "dix/protocol/render.hpp"
#include "src/extensions/render/palette.hpp"

namespace extensions::xrender {

namespace xr = x::render;

/// A PICTFORMAT. The server makes them all at its start, and never frees one.
class Format : public dix::Resource {
public:
    static constexpr dix::ResourceType type{xr::BadPictFormat::number};

    /// A direct format.
    Format(x::Id id, int depth, pixman_format_code_t code) : Resource{type, id}, depth_{depth}, code_{code} {}
    /// An indexed one.
    Format(x::Id id, dix::Colormap& colormap);

    int depth() const { return depth_; }
    /// Null for a direct format.
    const dix::Colormap* colormap() const { return colormap_.get(); }
    xr::Directformat channels() const;
    /// Whether it reads the colours of a window as the window's visual does.
    bool suits(const dix::Visual& visual) const;

    render::PixelFormat pixel_format() { return {code_, colormap_ ? &palette().tables() : nullptr}; }
    /// Made on first use, so that the cells stay free if no client wants RENDER.
    Palette& palette();

private:
    int depth_;
    pixman_format_code_t code_;
    std::shared_ptr<dix::Colormap> colormap_;
    std::unique_ptr<Palette> palette_;
};

} // namespace extensions::xrender
