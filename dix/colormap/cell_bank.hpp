#pragma once

#include "dix/colormap/color_names.hpp"

#include <map>
#include <span>
#include <vector>

namespace dix {

struct Owner;

/// Holds a table of colour cells, and records who has allocated each. A colormap has either one bank, or one each for
/// red, green and blue. A bank for one component stores only that component of each colour, and keeps the others zero.
class CellBank {
public:
    using Index = std::uint32_t;

    /// Describes a set of private, writable cells. It consists of every base combined with every subset of the planes.
    struct Block {
        std::vector<Index> bases;
        Index planes = 0;
    };

    /// Creates a bank whose colours are fixed.
    explicit CellBank(std::span<const Color> colors);
    /// Creates a bank whose cells are all free.
    explicit CellBank(std::size_t size) : cells_(size), is_fixed_{false} {}

    std::size_t size() const { return cells_.size(); }
    const Color& color(Index index) const { return cells_[index].color; }

    /// Returns the read-only cell to allocate for a colour. In a fixed bank that is the nearest colour. In any other it
    /// is a read-only cell of the same colour, or else a free cell. Returns nothing if there is no such cell.
    std::optional<Index> find_cell(const Color& color) const;
    void share(const Owner* owner, Index index, const Color& color);

    std::optional<Block> find_block(int count, int plane_count, bool contiguous) const;
    /// Allocates the block to the owner. If the block is to act as a decomposed map, `ties` holds the planes that
    /// belong to red, green and blue.
    void reserve(const Owner* owner, const Block& block, std::array<Index, 3> ties = {});

    bool is_free(Index index) const { return !is_fixed_ && index < size() && cells_[index].allocations == 0; }
    bool is_writable(Index index) const { return cells_[index].writable; }
    void store(Index index, int component, int value);

    /// Undoes up to `count` of the owner's allocations of a cell. Returns whether it had that many.
    bool release(const Owner* owner, Index index, std::size_t count);
    void release_all(const Owner* owner);
    /// Moves the owner's cells to the same indices in `target`, which must be unused.
    void move_holdings(const Owner* owner, CellBank& target);

private:
    struct Cell {
        Color color{};
        std::size_t allocations = 0;
        bool writable = false;
        /// For each component, these are the planes that do not affect its value.
        std::array<Index, 3> indifferent{};
    };

    void drop(Index index, std::size_t count);
    std::optional<Block> find_block_with(int count, Index planes) const;

    std::vector<Cell> cells_;
    bool is_fixed_;
    std::map<const Owner*, std::map<Index, std::size_t>> holdings_;
};

/// Calls `visit` with every combination of the bits in `mask`, from none to all.
void for_each_subset(std::uint32_t mask, auto visit)
{
    std::uint32_t subset = 0;
    do {
        visit(subset);
        subset = (subset - mask) & mask;
    } while (subset != 0);
}

} // namespace dix
