#pragma once

#include "render/region/geometry.hpp"

#include <array>
#include <memory>
#include <optional>
#include <unordered_map>
#include <vector>

namespace dix {

class Window;

/// The children of a window, from the bottom to the top. Many are also filed by where they are, so that what concerns
/// a few of them does not cost a look at all.
class Stack {
public:
    /// What a stack notes on each of its windows.
    struct Note {
        /// Rises with the place in the stack, and leaves room in between.
        std::int64_t rank = 0;
        /// Where in the grid it is filed, if it is.
        std::optional<std::uint64_t> cell;
    };

    const std::vector<Window*>& all() const { return windows_; }
    std::size_t index_of(const Window& window) const;

    /// After this, the next insert() cannot run out of memory.
    void make_room();
    void insert(Window& window, std::size_t index);
    void remove(Window& window);
    /// To be called when a window has been mapped or unmapped, or has another geometry.
    void refile(Window& window)
    {
        if (grid_)
            file(window);
    }

    /// In stacking order, some windows among which are all mapped ones that overlap the box.
    /// Empty if it is quicker to look at all().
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
