#pragma once

#include "dix/colormap/cell_bank.hpp"
#include "dix/resource/resource_table.hpp"
#include "dix/screen/screen.hpp"

namespace dix {

/// A colormap of any of the six visual classes. Failures are thrown as the protocol's errors.
class Colormap : public Resource {
public:
    using Pixel = render::Pixel;
    static constexpr ResourceType type{x::BadColormap::number};

    struct Cells {
        std::vector<Pixel> pixels;
        std::vector<Pixel> masks;
    };

    Colormap(x::Id id, Screen& screen, const Visual& visual);

    Screen& screen() const { return screen_; }
    const Visual& visual() const { return visual_; }
    bool is_installed() const { return &screen_.installed_colormap() == this; }

    /// The colour at the precision of the visual.
    Color resolve(const Color& color) const;
    Color color_of(Pixel pixel) const;

    /// The `preferred` cell is used if it is free.
    Pixel allocate(Owner& owner, const Color& color, std::optional<Pixel> preferred = {});
    /// Returns one mask for each plane.
    Cells allocate_cells(Owner& owner, int colors, int planes, bool contiguous);
    /// Returns the masks for red, green and blue.
    Cells allocate_planes(Owner& owner, int colors, std::array<int, 3> planes, bool contiguous);
    /// Makes every cell writable, for good.
    void allocate_all();

    /// Frees what it can before it throws.
    void free(Owner& owner, std::span<const Pixel> pixels, Pixel plane_mask);
    void free_all(const Owner& owner);
    void move_allocations(Owner& owner, Colormap& target);

    /// `components` has the bits of x::color_flag.
    void store(Pixel pixel, const Color& color, std::uint32_t components);

    void retire() override;

    /// About what the cells of the largest take.
    std::uint64_t footprint() const override { return 32 << 10; }

private:
    /// A bank, and the bits of a pixel that index it.
    struct Part {
        Pixel mask;
        CellBank bank;

        CellBank::Index index_of(Pixel pixel) const { return (pixel & mask) >> std::countr_zero(mask); }
        Pixel pixel_of(CellBank::Index index) const { return index << std::countr_zero(mask); }
    };

    Color share_for(std::size_t part, const Color& color) const;
    bool is_valid(Pixel pixel) const { return (pixel & ~render::depth_mask(visual_.depth)) == 0; }
    Cells reserve(Owner& owner, int colors, std::array<int, 3> planes, bool contiguous, bool tied);
    void remember_in(Owner& owner);
    void announce_change() const;

    Screen& screen_;
    const Visual& visual_;
    std::vector<Part> parts_;
    bool is_all_allocated_ = false;
};

/// Frees the owner's cells in every colormap.
void free_all_colors(Owner& owner);

/// Sends ColormapNotify for the window's colormap as it is now.
void notify_colormap(Window& window, bool is_new);

} // namespace dix
