#pragma once

#include "dix/colormap/colormap.hpp"
#include "render/software/composite/pixman_image.hpp"

namespace extensions::xrender {

/// The cells of a colormap that an indexed format draws with, and pixman's tables for them.
class Palette : os::Pinned {
public:
    /// In a dynamic colormap, it allocates those of its colours for which there is room.
    explicit Palette(dix::Colormap& colormap);

    const std::vector<render::Pixel>& pixels() const { return pixels_; }
    /// With the colours that the colormap has now.
    const pixman_indexed_t& tables();

private:
    void allocate_colors();
    void find_nearest_pixels();

    dix::Colormap& colormap_;
    std::vector<render::Pixel> pixels_;
    pixman_indexed_t tables_{};
};

} // namespace extensions::xrender
