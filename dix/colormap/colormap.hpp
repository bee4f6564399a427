#pragma once

#include "dix/colormap/cell_bank.hpp"
#include "dix/resource/resource_table.hpp"
#include "dix/screen/screen.hpp"

namespace dix {

/// Implements a colormap of any of the six visual classes. Failures are thrown as the protocol's errors.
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

    /// Returns the colour reduced to the visual's precision, and to grey if the visual is grey.
    Color resolve(const Color& color) const;
    Color color_of(Pixel pixel) const;
    bool is_valid(Pixel pixel) const { return (pixel & ~render::depth_mask(visual_.depth)) == 0; }

    /// Allocates a read-only cell and returns its pixel. A colormap with one bank uses the `preferred` cell if it is
    /// free. Throws BadAlloc if no cell is available.
    Pixel allocate(Owner& owner, const Color& color, std::optional<Pixel> preferred = {});
    /// Allocates writable cells as AllocColorCells does. The result has one mask for each plane.
    Cells allocate_cells(Owner& owner, int colors, int planes, bool contiguous);
    /// Allocates writable cells as AllocColorPlanes does. The result has the masks for red, green and blue.
    Cells allocate_planes(Owner& owner, int colors, std::array<int, 3> planes, bool contiguous);
    /// Allocates every cell as writable, for AllocAll. No client can free these cells.
    void allocate_all();

    /// Frees the owner's cells. If some pixels are invalid or not the owner's, it frees the others and then throws
    /// BadValue or BadAccess.
    void free(Owner& owner, std::span<const Pixel> pixels, Pixel plane_mask);
    void free_all(const Owner& owner);
    void move_allocations(Owner& owner, Colormap& target);

    /// Changes the components of a writable cell that `components` selects with the bits of x::color_flag.
    void store(Pixel pixel, const Color& color, std::uint32_t components);

    /// Notes that a window of the tree has been given this colormap.
    void note_user(Window& window);
    void retire() override;

    /// Returns roughly the memory that the cells of the largest colormap take.
    std::uint64_t footprint() const override { return 32 << 10; }

private:
    /// Pairs a bank with the bits of a pixel that index it.
    struct Part {
        Pixel mask;
        CellBank bank;

        CellBank::Index index_of(Pixel pixel) const { return (pixel & mask) >> std::countr_zero(mask); }
        Pixel pixel_of(CellBank::Index index) const { return index << std::countr_zero(mask); }
    };

    Color share_for(std::size_t part, const Color& color) const;
    Cells reserve(Owner& owner, int colors, std::array<int, 3> planes, bool contiguous, bool tied);
    void remember_in(Owner& owner);
    void announce_change() const;

    Screen& screen_;
    const Visual& visual_;
    std::vector<Part> parts_;
    bool is_all_allocated_ = false;
    /// Most colormaps only ever serve one window at a time, and freeing those needs no search of the tree.
    os::Weak<Window> latest_user_;
    bool has_had_several_users_ = false;
};

/// Frees the owner's cells in every colormap.
void free_all_colors(Owner& owner);

/// Sends ColormapNotify for the window's colormap as it is now.
void notify_colormap(Window& window, bool is_new);

} // namespace dix
