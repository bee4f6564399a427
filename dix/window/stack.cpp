#include "dix/window/stack.hpp"

#include "dix/window/window.hpp"

namespace dix {
namespace {

constexpr std::size_t fewest_to_file = 256;
constexpr std::int64_t rank_spacing = 1 << 20;

/// A level's cells are 2 to the power of this wide. The last level's hold any window.
constexpr int cell_bits(int level)
{
    return 5 + 2 * level;
}

std::uint64_t cell_at(int level, int column, int row)
{
    return std::uint64_t{static_cast<std::uint16_t>(column)} << 24 |
           std::uint64_t{static_cast<std::uint16_t>(row)} << 8 | level;
}

/// Returns the columns and rows of a level's cells whose windows can overlap the box.
render::Box cells_reaching(const render::Box& box, int level)
{
    const int bits = cell_bits(level);
    return {(box.x1 >> bits) - 1, (box.y1 >> bits) - 1, (box.x2 >> bits) + 1, (box.y2 >> bits) + 1};
}

int level_of(std::uint64_t cell)
{
    return static_cast<int>(cell & 0xff);
}

std::int64_t rank_of(const Window* window)
{
    return window->stack_note.rank;
}

} // namespace

std::size_t Stack::index_of(const Window& window) const
{
    if (all().back() == &window)
        return all().size() - 1;
    return std::ranges::lower_bound(all(), rank_of(&window), {}, rank_of) - all().begin();
}

void Stack::insert(Window& window, std::size_t index)
{
    const bool has_below = index > 0;
    const bool has_above = index < all().size();
    const std::int64_t below = has_below   ? rank_of(all()[index - 1])
                               : has_above ? rank_of(all()[index]) - 2 * rank_spacing
                                           : 0;
    const std::int64_t above = has_above ? rank_of(all()[index]) : below + 2 * rank_spacing;
    slots_.insert(slots_.begin() + static_cast<std::ptrdiff_t>(bottom_ + index), &window);
    window.stack_note = {.rank = below + (above - below) / 2};
    if (above - below < 2)
        for (std::int64_t rank = 0; Window * each : all())
            each->stack_note.rank = rank += rank_spacing;

    if (grid_ || all().size() < fewest_to_file)
        return refile(window);
    grid_.reset(new (std::nothrow) Grid);
    for (Window* each : all())
        refile(*each, each->stack_note.is_buried);
}

void Stack::make_room()
{
    if (slots_.size() == slots_.capacity())
        slots_.reserve(2 * slots_.size() + 1);
}

void Stack::remove(Window& window)
{
    take_out_of_grid(window);
    const auto bottom = slots_.begin() + static_cast<std::ptrdiff_t>(bottom_);
    const auto place = bottom + static_cast<std::ptrdiff_t>(index_of(window));
    if (place - bottom < slots_.end() - place) {
        std::move_backward(bottom, place, place + 1);
        ++bottom_;
    } else {
        slots_.erase(place);
    }
    // A window that is restacked comes straight back, and must find room.
    if (bottom_ > all().size() || slots_.size() == slots_.capacity())
        slots_.erase(slots_.begin(), slots_.begin() + static_cast<std::ptrdiff_t>(std::exchange(bottom_, 0)));
    if (all().empty())
        grid_.reset();
}

void Stack::refile(Window& window, bool is_buried)
{
    take_out_of_grid(window);
    window.stack_note.is_buried = is_buried;
    if (grid_ && window.is_mapped())
        file(window);
}

void Stack::file(Window& window)
try {
    const render::Box box = window.geometry().outer_box();
    int level = 0;
    while (std::max(box.width(), box.height()) > 1 << cell_bits(level))
        ++level;
    const std::uint64_t cell = cell_at(level, box.x1 >> cell_bits(level), box.y1 >> cell_bits(level));
    grid_->cells[cell].layer_for(window.stack_note).push_back({&window, box});
    ++grid_->populations.at(level);
    window.stack_note.cell = cell;
} catch (const std::bad_alloc&) {
    // The grid only makes lookups quicker.
    grid_.reset();
    for (Window* each : all())
        each->stack_note.cell.reset();
}

void Stack::take_out_of_grid(Window& window)
{
    if (const auto cell = std::exchange(window.stack_note.cell, std::nullopt)) {
        const auto found = grid_->cells.find(*cell);
        std::erase_if(found->second.layer_for(window.stack_note),
                      [&](const Grid::Entry& entry) { return entry.window == &window; });
        if (found->second.surface.empty() && found->second.buried.empty())
            grid_->cells.erase(found);
        --grid_->populations.at(level_of(*cell));
    }
}

std::optional<std::vector<Window*>> Stack::look_up(const render::Box& box, const render::Box& surface) const
{
    // Looking up a cell, or sorting a window, takes some times longer than testing a window does.
    auto budget = std::ssize(all()) / 8;
    std::vector<Window*> found;
    const auto collect = [&](const render::Box& area, bool with_buried) {
        const auto search = [&](const std::vector<Grid::Entry>& layer) {
            for (const Grid::Entry& entry : layer)
                if (entry.box.overlaps(area))
                    found.push_back(entry.window);
        };
        for (int level = 0; level < Grid::levels; ++level) {
            if (grid_->populations.at(level) == 0)
                continue;
            const render::Box cells = cells_reaching(area, level);
            budget -= cells.area();
            for (int row = cells.y1; row < cells.y2 && budget >= 0; ++row) {
                for (int column = cells.x1; column < cells.x2; ++column) {
                    const auto cell = grid_->cells.find(cell_at(level, column, row));
                    if (cell == grid_->cells.end())
                        continue;
                    search(cell->second.surface);
                    if (with_buried)
                        search(cell->second.buried);
                }
            }
        }
    };
    if (!box.empty())
        collect(box, true);
    if (!surface.empty() && !box.contains(surface))
        collect(surface, false);
    if (std::ssize(found) > budget)
        return std::nullopt;
    std::ranges::sort(found, {}, rank_of);
    found.erase(std::ranges::unique(found).begin(), found.end());
    return found;
}

} // namespace dix
