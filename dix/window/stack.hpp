#pragma once

#include "render/region/geometry.hpp"

#include <array>
#include <memory>
#include <optional>
#include <span>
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
        /// This is true if nothing of the window could be seen when it was last clipped, and it has not changed since.
        bool is_buried = false;
    };

    std::span<Window* const> all() const { return std::span{slots_}.subspan(bottom_); }
    std::size_t index_of(const Window& window) const;

    /// After this, the next insert() cannot run out of memory.
    void make_room();
    void insert(Window& window, std::size_t index);
    void remove(Window& window);
    /// Updates the grid. Call it when a window has been mapped or unmapped, has another geometry, or has been buried.
    void refile(Window& window, bool is_buried = false);

    /// Returns, in stacking order, the mapped windows that overlap `box`, and those that overlap `surface` and are not
    /// buried. Returns nothing if it is quicker to look at all().
    std::optional<std::vector<Window*>> near(const render::Box& box, const render::Box& surface = {}) const
    {
        return grid_ ? look_up(box, surface) : std::nullopt;
    }

private:
    /// Each window is in the cell that holds its corner, on the first level whose cells are as large as it is.
    struct Grid {
        static constexpr int levels = 8;

        /// The box is repeated here so that a lookup reads only the windows that it finds.
        struct Entry {
            Window* window;
            render::Box box;
        };

        struct Cell {
            std::vector<Entry> surface;
            std::vector<Entry> buried;

            std::vector<Entry>& layer_for(const Note& note) { return note.is_buried ? buried : surface; }
        };

        std::unordered_map<std::uint64_t, Cell> cells;
        std::array<std::size_t, levels> populations{};
    };

    void file(Window& window);
    void take_out_of_grid(Window& window);
    std::optional<std::vector<Window*>> look_up(const render::Box& box, const render::Box& surface) const;

    /// The slots below `bottom_` are vacant. A client's windows go oldest first, and the rest then need not move.
    std::vector<Window*> slots_;
    std::size_t bottom_ = 0;
    std::unique_ptr<Grid> grid_;
};

} // namespace dix
