#include "dix/colormap/cell_bank.hpp"

#include <algorithm>
#include <bit>

namespace dix {
namespace {

bool is_contiguous(CellBank::Index planes)
{
    return planes == 0 || std::has_single_bit((planes >> std::countr_zero(planes)) + 1);
}

} // namespace

CellBank::CellBank(std::span<const Color> colors) : is_fixed_{true}
{
    for (const Color& color : colors)
        cells_.push_back({.color = color});
}

std::optional<CellBank::Index> CellBank::find_cell(const Color& color) const
{
    auto found = cells_.end();
    if (is_fixed_)
        found =
            std::ranges::min_element(cells_, {}, [&](const Cell& cell) { return squared_distance(cell.color, color); });
    else
        found = std::ranges::find_if(
            cells_, [&](const Cell& cell) { return cell.allocations > 0 && !cell.writable && cell.color == color; });
    if (found == cells_.end())
        found = std::ranges::find(cells_, 0, &Cell::allocations);
    if (found == cells_.end())
        return std::nullopt;
    return found - cells_.begin();
}

void CellBank::share(const Owner* owner, Index index, const Color& color)
{
    ++holdings_[owner][index];
    ++cells_[index].allocations;
    if (!is_fixed_)
        cells_[index].color = color;
}

std::optional<CellBank::Block> CellBank::find_block(int count, int plane_count, bool contiguous) const
{
    if (is_fixed_)
        return std::nullopt;
    for (const bool scattered : {false, true}) {
        if (scattered && contiguous)
            break;
        for (Index planes = 0; planes < size(); ++planes)
            if (std::popcount(planes) == plane_count && is_contiguous(planes) != scattered)
                if (auto block = find_block_with(count, planes))
                    return block;
    }
    return std::nullopt;
}

std::optional<CellBank::Block> CellBank::find_block_with(int count, Index planes) const
{
    Block block{.planes = planes};
    for (Index base = 0; base < size() && std::ssize(block.bases) < count; ++base) {
        if (base & planes)
            continue;
        bool all_free = true;
        for_each_subset(planes, [&](Index subset) { all_free &= cells_[base | subset].allocations == 0; });
        if (all_free)
            block.bases.push_back(base);
    }
    return std::ssize(block.bases) == count ? std::optional{block} : std::nullopt;
}

void CellBank::reserve(const Owner* owner, const Block& block, std::array<Index, 3> ties)
{
    const Index tied = ties[0] | ties[1] | ties[2];
    for (const Index base : block.bases) {
        for_each_subset(block.planes, [&](Index subset) {
            Cell& cell = cells_[base | subset];
            holdings_[owner][base | subset] = cell.allocations = 1;
            cell.writable = true;
            cell.indifferent = {tied & ~ties[0], tied & ~ties[1], tied & ~ties[2]};
        });
    }
}

void CellBank::store(Index index, int component, int value)
{
    const auto indifferent = cells_[index].indifferent;
    for_each_subset(indifferent[component], [&](Index subset) {
        // Cells of the block that were freed since may belong to someone else.
        Cell& cell = cells_[(index & ~indifferent[component]) | subset];
        if (cell.writable && cell.indifferent == indifferent)
            cell.color[component] = value;
    });
}

bool CellBank::release(const Owner* owner, Index index, std::size_t count)
{
    const auto held = holdings_.find(owner);
    if (held == holdings_.end() || !held->second.contains(index))
        return false;
    std::size_t& allocations = held->second.at(index);
    const std::size_t released = std::min(count, allocations);
    allocations -= released;
    if (allocations == 0)
        held->second.erase(index);
    drop(index, released);
    return released == count;
}

void CellBank::release_all(const Owner* owner)
{
    if (const auto held = holdings_.extract(owner))
        for (const auto& [index, count] : held.mapped())
            drop(index, count);
}

void CellBank::move_holdings(const Owner* owner, CellBank& target)
{
    for (const auto& [index, count] : target.holdings_[owner] = holdings_[owner]) {
        target.cells_[index] = cells_[index];
        target.cells_[index].allocations = count;
    }
    release_all(owner);
}

void CellBank::drop(Index index, std::size_t count)
{
    Cell& cell = cells_[index];
    cell.allocations -= count;
    if (cell.allocations == 0)
        cell = {.color = cell.color};
}

} // namespace dix
