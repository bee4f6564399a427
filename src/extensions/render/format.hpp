#pragma once

#include "dix/protocol/render.hpp"
#include "src/extensions/render/palette.hpp"

namespace extensions::xrender {

namespace xr = x::render;

/// Represents a PICTFORMAT. The server makes them all at its start, and never frees one.
class Format : public dix::Resource {
public:
    static constexpr dix::ResourceType type{xr::BadPictFormat::number};

    /// Makes a direct format.
    Format(x::Id id, int depth, render::Layout layout) : Resource{type, id}, depth_{depth}, layout_{layout} {}
    /// Makes an indexed format.
    Format(x::Id id, dix::Colormap& colormap);

    int depth() const { return depth_; }
    /// Returns the colormap of an indexed format, or null for a direct format.
    const dix::Colormap* colormap() const { return colormap_.get(); }
    xr::Directformat channels() const;
    /// Returns whether the format reads the colours of a window as the window's visual does.
    bool suits(const dix::Visual& visual) const;

    render::PixelFormat pixel_format() { return {layout_, colormap_ ? &palette().tables() : nullptr}; }
    /// The palette is made on first use, so that the cells stay free if no client wants RENDER.
    Palette& palette();

private:
    int depth_;
    render::Layout layout_;
    std::shared_ptr<dix::Colormap> colormap_;
    std::unique_ptr<Palette> palette_;
};

} // namespace extensions::xrender
