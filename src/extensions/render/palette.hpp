#pragma once

#include "dix/colormap/colormap.hpp"
#include "render/pixel_format.hpp"

namespace extensions::xrender {

/// Holds the cells of a colormap that an indexed format draws with, and the renderer's tables for them.
class Palette : os::Pinned {
public:
    /// In a dynamic colormap, it allocates those of its colours for which there is room.
    explicit Palette(dix::Colormap& colormap);

    const std::vector<render::Pixel>& pixels() const { return pixels_; }
    /// Returns the tables with the colours that the colormap has now.
    const render::Palette& tables();

private:
    void allocate_colors();
    void find_nearest_pixels();

    dix::Colormap& colormap_;
    std::vector<render::Pixel> pixels_;
    render::Palette tables_;
};

} // namespace extensions::xrender
