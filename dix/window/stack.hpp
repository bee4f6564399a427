#pragma once

#include "render/region/geometry.hpp"

#include <array>
#include <memory>
#include <optional>
#include <unordered_map>
#include <vector>

namespace dix {

class Window;

/// Holds the children of a window, from the bottom to the top. When there are many, a grid also indexes them by
/// position, so that finding a few does not take a scan of all.
class Stack {
public:
    /// Holds what a stack notes on each of its windows.
    struct Note {
        /// The rank rises with the place in the stack, and leaves room in between.
        std::int64_t rank = 0;
        /// The window is filed in this cell of the grid, if it is filed at all.
        std::optional<std::uint64_t> cell;
    };

    const std::vector<Window*>& all() const { return windows_; }
    std::size_t index_of(const Window& window) const;

    /// After this, the next insert() cannot run out of memory.
    void make_room();
    void insert(Window& window, std::size_t index);
    void remove(Window& window);
    /// Updates the grid. Call it when a window has been mapped or unmapped, or has another geometry.
    void refile(Window& window)
    {
        if (grid_)
            file(window);
    }

    /// Returns, in stacking order, some windows that include all mapped ones that overlap the box. Returns nothing if
    /// it is quicker to look at all().
    std::optional<std::vector<Window*>> near(const render::Box& box) const
    {
        return grid_ ? look_up(box) : std::nullopt;
    }

private:
    /// Each window is in the cell that holds its corner, on the first level whose cells are as large as it is.
    struct Grid {
        static constexpr int levels = 8;

        std::unordered_map<std::uint64_t, std::vector<Window*>> cells;
        std::array<std::size_t, levels> populations{};
    };

    void file(Window& window);
    void take_out_of_grid(Window& window);
    std::optional<std::vector<Window*>> look_up(const render::Box& box) const;

    std::vector<Window*> windows_;
    std::unique_ptr<Grid> grid_;
};

} // namespace dix
